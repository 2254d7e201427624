package windsift.step;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import windsift.state.Memory;

/**
 * Tells a spike from wind. At its first reading a front looks the same, so the limit lies above the jumps that real
 * fronts make, and a level beyond it is believed as soon as a second reading bears it out.
 */
final class SpikeFilter {
    /** In m/s, for readings up to ten minutes apart. docs/guarantees.md has the jumps that were measured. */
    private static final double LEAST_LIMIT = 12;
    /** Gusts grow with the wind, so in a storm the limit is this share of its speed. */
    private static final double STORM_SHARE = 0.4;
    /** For readings over ten minutes apart, the limit grows with the sixth root of the time, up to this factor. */
    private static final double MOST_WIDENING = 1.75;

    private static final double TEN_MINUTES_MILLIS = 600_000;
    /** The most that a sensor's first reading may be, since there is nothing to compare it with. */
    private static final double MOST_FIRST_SPEED = 50;

    private static final double SAME_SPEED = 0.05;

    // Places in the stored state.
    private static final int HAS_GOOD = 0;
    private static final int GOOD_MILLIS = 1;
    private static final int GOOD_SPEED = 2;
    private static final int AFTER_SPIKE = 3;
    private static final int SPIKE_MILLIS = 4;
    private static final int SPIKE_SPEED = 5;

    private final double[] state;

    SpikeFilter(Memory memory) {
        state = memory.doubles("spikes", 6);
    }

    /** Judges a sample that has a speed against the one that arrived before it, and remembers it. */
    boolean isSpike(Sample sample) {
        boolean jumps = state[HAS_GOOD] == 0
                ? sample.speed() > MOST_FIRST_SPEED
                : isBeyondLimit(sample, state[GOOD_MILLIS], state[GOOD_SPEED]);
        if (jumps && !bearsOutLastSpike(sample)) {
            state[AFTER_SPIKE] = 1;
            state[SPIKE_MILLIS] = (double) sample.millis();
            state[SPIKE_SPEED] = sample.speed();
            return true;
        }
        believe(sample);
        return false;
    }

    private void believe(Sample sample) {
        state[HAS_GOOD] = 1;
        state[AFTER_SPIKE] = 0;
        state[GOOD_MILLIS] = (double) sample.millis();
        state[GOOD_SPEED] = sample.speed();
    }

    /** The last speed that was believed; empty before the first. */
    OptionalDouble lastGoodSpeed() {
        return state[HAS_GOOD] == 0 ? OptionalDouble.empty() : OptionalDouble.of(state[GOOD_SPEED]);
    }

    /** Starts from what another filter believes. */
    void continueFrom(SpikeFilter other) {
        System.arraycopy(other.state, 0, state, 0, state.length);
    }

    private boolean bearsOutLastSpike(Sample sample) {
        // A full register reads the same every time, which wind does not after so great a jump.
        boolean isFullRegister = Math.abs(sample.speed() - state[SPIKE_SPEED]) < SAME_SPEED
                && (sample.speed() - state[GOOD_SPEED] > 2 * LEAST_LIMIT || isAllOnes(sample.speed()));
        return state[AFTER_SPIKE] != 0
                && sample.millis() != (long) state[SPIKE_MILLIS]
                && !isFullRegister
                && !isBeyondLimit(sample, state[SPIKE_MILLIS], state[SPIKE_SPEED]);
    }

    /** Whether a speed is the largest number that some bits hold, in tenths, hundredths or thousandths: 25.5, or 32.767. */
    private static boolean isAllOnes(float speed) {
        return IntStream.of(10, 100, 1000).anyMatch(scale -> {
            long count = Math.round((double) speed * scale);
            return count >= 255 && Long.bitCount(count + 1) == 1 && (float) count / scale == speed;
        });
    }

    private static boolean isBeyondLimit(Sample sample, double otherMillis, double otherSpeed) {
        double apart = Math.abs((double) sample.millis() - otherMillis) / TEN_MINUTES_MILLIS;
        double widening = apart <= 1 ? 1 : Math.min(MOST_WIDENING, Math.sqrt(StrictMath.cbrt(apart)));
        return Math.abs(sample.speed() - otherSpeed) > widening * Math.max(LEAST_LIMIT, STORM_SHARE * otherSpeed);
    }
}
