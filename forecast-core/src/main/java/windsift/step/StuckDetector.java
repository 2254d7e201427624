package windsift.step;

import java.time.Duration;
import windsift.state.Memory;

/**
 * Tells a stuck or iced anemometer from real wind, which is never flat for long unless it is calm.
 *
 * <p>A flat run at a calm speed is a fault only if the wind fell to it from a good breeze within one step, or if it
 * lasts for days.
 */
public final class StuckDetector {
    private static final double FLAT_RANGE = 0.05;
    // Cup anemometers at rest report their calibration offset, up to about 0.8 m/s.
    private static final double CALM_SPEED = 1.0;
    private static final double BREEZE_SPEED = 5.0;
    private static final int DOUBTFUL_STEPS = 8;
    private static final int STUCK_STEPS = 16;
    private static final Duration LONGEST_CALM = Duration.ofDays(3);
    // A steady wind can stay within the sensor's resolution for many seconds.
    private static final Duration SHORTEST_FAULT = Duration.ofMinutes(2);

    // Places in the stored state of the present flat run.
    private static final int LOWEST_SPEED = 0;
    private static final int HIGHEST_SPEED = 1;
    private static final int STEPS = 2;
    private static final int SPEED_BEFORE = 3;

    private final double[] flatRun;
    private final long fewestSteps;
    private final long longestCalmSteps;

    public StuckDetector(Memory memory, StepLength step) {
        flatRun = memory.doubles("flat", 4);
        fewestSteps = SHORTEST_FAULT.dividedBy(step.nominal());
        longestCalmSteps = LONGEST_CALM.dividedBy(step.nominal());
    }

    public Health judge(Step step) {
        double low = Math.min(flatRun[LOWEST_SPEED], step.speed());
        double high = Math.max(flatRun[HIGHEST_SPEED], step.speed());
        if (high - low > FLAT_RANGE || step.spread() > 4 * FLAT_RANGE) {
            flatRun[SPEED_BEFORE] = flatRun[HIGHEST_SPEED];
            flatRun[STEPS] = 0;
            low = step.speed();
            high = low;
        }
        flatRun[LOWEST_SPEED] = low;
        flatRun[HIGHEST_SPEED] = high;
        double steps = ++flatRun[STEPS];
        boolean calm = high < CALM_SPEED && flatRun[SPEED_BEFORE] < BREEZE_SPEED && steps <= longestCalmSteps;
        if (calm || steps < DOUBTFUL_STEPS || steps < fewestSteps) {
            return Health.SOUND;
        }
        return steps < STUCK_STEPS ? Health.DOUBTFUL : Health.STUCK;
    }
}
