package windsift.stage.own;

import java.util.Arrays;
import java.util.List;
import windsift.learn.Averages;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.state.Memory;
import windsift.step.StepLength;

/**
 * The daily cycle of one quantity, as far as a few days show it: a wave of a day, and one of half a day. The weather is far
 * stronger than the cycle but changes more slowly, so both sides of the regression are departures from the last hours.
 */
final class DailyCycle {
    private static final double RECENT_HOURS = 2;
    private static final double DAILY_PENALTY = 10;
    private static final double HALF_DAILY_PENALTY = 40;

    /** How many harmonics there are. In the stored means, they are followed by the quantity. */
    private static final int HARMONICS = 4;

    private final double recentSteps;
    private final double[] recent;
    private final KalmanRegression regression;

    DailyCycle(Memory memory, StepLength length) {
        double stepsAnHour = length.stepsAnHour();
        recentSteps = RECENT_HOURS * stepsAnHour;
        recent = memory.doubles("recent", HARMONICS + 1);
        Prior daily = Prior.ofPenalty(DAILY_PENALTY * stepsAnHour, 0);
        Prior halfDaily = Prior.ofPenalty(HALF_DAILY_PENALTY * stepsAnHour, 0);
        regression = new KalmanRegression(memory, List.of(daily, daily, halfDaily, halfDaily));
    }

    /** Takes a measured step, which is the last of so many without a long gap. */
    void learn(double[] harmonics, double value, int stretch) {
        if (stretch > 1) {
            var departures = new double[HARMONICS];
            Arrays.setAll(departures, i -> harmonics[i] - recent[i]);
            regression.learn(departures, value - recent[HARMONICS]);
        }
        for (int i = 0; i <= HARMONICS; i++) {
            Averages.update(recent, i, i < HARMONICS ? harmonics[i] : value, stretch, recentSteps);
        }
    }

    /** How far above its mean the quantity usually is at a time of day. */
    double at(double[] harmonics) {
        return regression.predict(harmonics);
    }

    /** The part of that which is the wave of a whole day. */
    double dailyWaveAt(double[] harmonics) {
        return at(new double[] {harmonics[0], harmonics[1], 0, 0});
    }
}
