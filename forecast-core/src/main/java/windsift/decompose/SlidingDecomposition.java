package windsift.decompose;

import java.util.Arrays;
import windsift.state.Memory;

/**
 * A decomposition of the latest samples, redone as each one arrives.
 *
 * <p>A new sample disturbs a mode only within a few of its periods from the end, and each sample keeps its noise. So
 * CEEMDAN sifts each mode over just that reach, and keeps the older values from earlier steps. The fresh values are
 * faded in, because a seam would leave false extrema in the residue. The residue is whatever the modes leave, so the
 * parts always sum to the window. The other methods redo the whole window.
 */
public final class SlidingDecomposition {
    /** The most made-up samples that {@link #add} takes to continue the window with. */
    public static final int MOST_CONTINUATION = 8;

    private static final int FASTEST_REACH = 32;

    private final Decomposition settings;
    private final Ensemble ensemble;
    private final float[] window;
    private final float[][] modes;
    private final long[] fillCount; // one number, in an array so that it is stored with the others

    /** The decomposition of a window of so many samples, as a memory last held it. */
    public SlidingDecomposition(Decomposition settings, int length, Memory memory) {
        this.settings = settings;
        ensemble = new Ensemble(settings, length + MOST_CONTINUATION);
        window = memory.floats("window", length);
        fillCount = memory.longs("filled", 1);
        modes = new float[settings.modes()][];
        Arrays.setAll(modes, mode -> memory.floats("mode" + mode, length));
    }

    /** Empties the window. */
    public void restart() {
        setFilled(0);
    }

    /**
     * Takes in a sample, and returns the newest value of each mode and of the residue. They sum to the sample.
     *
     * @param time the sample's number, counted from any fixed start; it selects the noise
     * @param continuation made-up samples to sift after it, and then forget
     */
    public double[] add(long time, double sample, double... continuation) {
        append(sample);
        int samples = filled();
        var signal = new double[samples + continuation.length];
        System.arraycopy(continuation, 0, signal, samples, continuation.length);
        for (int i = 0; i < samples; i++) {
            signal[i] = window[i];
        }
        int noiseAt = Math.floorMod(time - samples + 1, NoiseBank.PERIOD);
        if (settings.method().averagesEachMode()) {
            siftEnds(signal, noiseAt);
        } else {
            siftAll(signal, noiseAt);
        }
        var newest = new double[modes.length + 1];
        newest[modes.length] = sample;
        for (int mode = 0; mode < modes.length; mode++) {
            newest[mode] = modes[mode][samples - 1];
            newest[modes.length] -= newest[mode];
        }
        return newest;
    }

    /** The modes and the residue over the window as it stands, oldest value first. */
    public double[][] parts() {
        var parts = new double[modes.length + 1][filled()];
        for (int i = 0; i < filled(); i++) {
            parts[modes.length][i] = window[i];
            for (int mode = 0; mode < modes.length; mode++) {
                parts[mode][i] = modes[mode][i];
                parts[modes.length][i] -= modes[mode][i];
            }
        }
        return parts;
    }

    /** How many samples the window holds. */
    private int filled() {
        return (int) fillCount[0];
    }

    private void setFilled(int samples) {
        fillCount[0] = samples;
    }

    private void append(double sample) {
        if (filled() == window.length) {
            setFilled(window.length - 1);
            System.arraycopy(window, 1, window, 0, window.length - 1);
            for (float[] mode : modes) {
                System.arraycopy(mode, 1, mode, 0, mode.length - 1);
            }
        }
        window[filled()] = (float) sample;
        setFilled(filled() + 1);
    }

    private void siftAll(double[] signal, int noiseAt) {
        double[][] parts = ensemble.decompose(signal, noiseAt);
        for (int mode = 0; mode < modes.length; mode++) {
            for (int i = 0; i < filled(); i++) {
                modes[mode][i] = (float) parts[mode][i];
            }
        }
    }

    private void siftEnds(double[] residue, int noiseAt) {
        int samples = filled();
        var fresh = new double[residue.length];
        for (int mode = 0; mode < modes.length; mode++) {
            int reach = Math.min(samples, FASTEST_REACH << mode);
            int from = samples - reach;
            ensemble.meanFirstMode(residue, from, residue.length, mode, noiseAt, fresh);
            float[] values = modes[mode];
            for (int i = 0; i < reach; i++) {
                double share = from == 0 ? 1 : fadeIn((double) i / reach);
                values[from + i] = (float) (share * fresh[i] + (1 - share) * values[from + i]);
            }
            for (int i = 0; i < residue.length; i++) {
                residue[i] -= i < samples ? values[i] : fresh[i - from];
            }
        }
    }

    /** The weight of a fresh value, by its position in the reach. It is zero over the first quarter, which the end effect of the sifting distorts, and then rises smoothly to one. */
    private static double fadeIn(double position) {
        double t = Math.max(0, Math.min(1, 2 * position - 0.5));
        return t * t * (3 - 2 * t);
    }
}
