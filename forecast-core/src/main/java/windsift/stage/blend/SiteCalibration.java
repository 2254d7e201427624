package windsift.stage.blend;

import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.Scaler;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Target;
import windsift.weather.Expectation;

/**
 * Turns what the runs expect into what this sensor measures. A weather model's cell is not the site: the difference depends on
 * the speed, the direction and the hour, and fronts come early or late. One regression serves every horizon, and learns at
 * each step from what the runs said of that step.
 */
final class SiteCalibration {
    private static final double PENALTY = 180;
    private static final double DRIFT_AN_HOUR = 7e-5;
    private static final double MEMORY_HOURS = 2000;
    private static final int SPEED_INPUTS = 25;
    private static final int POWER_INPUTS = 41;

    // Places in the stored means.
    private static final int COUNT = 0;
    private static final int MEASURED = 1;
    private static final int EXPECTED = 2;

    private final boolean isPower;
    private final StepLength length;
    private final double stepsAnHour;
    private final double[] means;
    private final Scaler scaler;
    private final KalmanRegression regression;

    SiteCalibration(Memory memory, StepLength length, double stepsAnHour, Target target) {
        isPower = target == Target.POWER;
        int inputs = isPower ? POWER_INPUTS : SPEED_INPUTS;
        this.length = length;
        this.stepsAnHour = stepsAnHour;
        means = memory.doubles("means", 3);
        scaler = new Scaler(memory, inputs);
        // The steps within an hour share the run's error, so together they count as one example.
        regression = new KalmanRegression(
                memory,
                Prior.ofPenalty(PENALTY * stepsAnHour, DRIFT_AN_HOUR / stepsAnHour)
                        .forInputs(inputs));
    }

    /** The speed that the sensor should measure in a step, or the power that the meter should. */
    double value(Expectation expected, long step) {
        if (means[COUNT] == 0) {
            return expected.near();
        }
        double value = means[MEASURED] + regression.predict(scaler.scale(inputs(expected, step), false));
        return isPower ? Math.max(0, value) : value;
    }

    void learn(Expectation expected, long step, double measured) {
        double count = ++means[COUNT];
        Averages.update(means, MEASURED, measured, count, MEMORY_HOURS * stepsAnHour);
        Averages.update(means, EXPECTED, expected.near(), count, MEMORY_HOURS * stepsAnHour);
        regression.learn(scaler.scale(inputs(expected, step), true), measured - means[MEASURED]);
    }

    /** An input with a larger spread is held back less by the penalty. */
    private Inputs inputs(Expectation run, long step) {
        double level = run.near() - means[EXPECTED];
        double[] harmonics = length.harmonicsOf(step);
        double cycleSin = harmonics[0];
        double cycleCos = harmonics[1];
        double sin = run.sin();
        double cos = run.cos();
        double sin2 = 2 * sin * cos;
        double cos2 = cos * cos - sin * sin;
        if (isPower) {
            double[] effects = {
                run.speed() - run.near(),
                run.wide() - run.near(),
                run.nearRise(),
                run.wideRise(),
                run.turning(),
                cycleSin,
                cycleCos,
                harmonics[2],
                harmonics[3],
                sin,
                cos,
                sin2,
                cos2,
                sin2 * cos + cos2 * sin,
                cos2 * cos - sin2 * sin
            };
            return powerInputs(
                    run.near() / (means[EXPECTED] + 0.1),
                    effects,
                    cycleSin * sin,
                    cycleSin * cos,
                    cycleCos * sin,
                    cycleCos * cos);
        }
        return new Inputs()
                .weighted(8, level)
                .add(1, Math.abs(level), level / Math.sqrt(level * level + 9))
                // How sharp the run's timing is here, and whether it is early or late.
                .add(run.speed() - run.near(), run.wide() - run.near(), run.nearRise(), run.wideRise())
                .add(harmonics)
                // Terrain speeds up some directions, and shelters from others.
                .add(run.near() * sin, run.near() * cos, run.near() * sin2, run.near() * cos2)
                .weighted(0.55, sin, cos, sin2, cos2)
                .weighted(0.75, cycleSin * sin, cycleSin * cos, cycleCos * sin, cycleCos * cos, run.turning());
    }

    /** A power curve is a sum of rounded steps. What changes the speed changes the power most where that curve is steep. */
    private static Inputs powerInputs(double shareOfMean, double[] effects, double... lesserEffects) {
        double curve = roundedStep(shareOfMean, 1.4, 0.35);
        double steepness = 4 * curve * (1 - curve);
        var inputs = new Inputs().weighted(4, 1, curve - 0.3);
        for (double middle : new double[] {0.6, 1, 1.4, 1.8, 2.3}) {
            inputs.weighted(4, roundedStep(shareOfMean, middle, 0.22) - 0.3);
        }
        for (double effect : effects) {
            inputs.weighted(1.5, steepness * effect).weighted(0.7, effect);
        }
        for (double effect : lesserEffects) {
            inputs.weighted(0.8, steepness * effect);
        }
        return inputs;
    }

    private static double roundedStep(double x, double middle, double width) {
        return 1 / (1 + StrictMath.exp((middle - x) / width));
    }
}
