package windsift.decompose;

import windsift.state.Memory;

/**
 * A way to split a signal into a fixed number of modes and a residue, which sum to it.
 *
 * @param modes how many modes come before the residue; one that cannot be extracted is zero
 * @param trials the size of the ensemble; methods that pair their noise round it up to an even number
 * @param noise the standard deviation of the added noise, relative to the signal's
 * @param sifts the siftings of a mode: exactly so many under {@link Stop#FIXED}, otherwise at most
 */
public record Decomposition(Method method, int modes, int trials, double noise, Stop stop, int sifts, long seed) {
    public Decomposition {
        if (modes < 1 || trials < 1 || sifts < 1 || !(noise >= 0)) {
            throw new IllegalArgumentException("modes, trials and sifts must be at least 1, and noise at least 0");
        }
    }

    /** The same settings with another method. */
    public Decomposition by(Method other) {
        return new Decomposition(other, modes, trials, noise, stop, sifts, seed);
    }

    /** The modes from fastest to slowest, then the residue. */
    public double[][] of(double[] signal) {
        if (signal.length == 0) {
            return new double[modes + 1][0];
        }
        return new Ensemble(this, signal.length).decompose(signal.clone(), 0);
    }

    /** This decomposition over a window of so many samples, which moves one sample at a time. It starts empty. */
    public SlidingDecomposition sliding(int window) {
        return new SlidingDecomposition(this, window, Memory.scratch());
    }
}
