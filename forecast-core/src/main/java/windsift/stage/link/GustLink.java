package windsift.stage.link;

import windsift.learn.Averages;
import windsift.plant.Terms;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;

/** A straight line from a step's mean speed to its gust. */
public final class GustLink implements Link {
    /** The slope that is typical over land, and its weight as a variance of the speed in m²/s². */
    private static final double USUAL_SLOPE = 1.4;

    private static final double USUAL_SLOPE_WEIGHT = 0.5;

    // Places in the stored means.
    private static final int COUNT = 0;
    private static final int SPEED = 1;
    private static final int GUST = 2;
    private static final int VARIANCE = 3;
    private static final int COVARIANCE = 4;

    private final double[] means;

    public GustLink(Memory memory) {
        means = memory.doubles("line", 5);
    }

    @Override
    public Target target() {
        return Target.GUST;
    }

    @Override
    public float learn(Step step, Observation speed, Terms terms) {
        float gust = step.gust();
        boolean isFit = speed.isTrusted() && !Float.isNaN(gust);
        if (isFit) {
            add(speed.value(), gust);
        }
        return isFit ? gust : Float.NaN;
    }

    private void add(double speed, double gust) {
        double count = ++means[COUNT];
        double x = speed - Averages.update(means, SPEED, speed, count, Averages.LONG);
        double y = gust - Averages.update(means, GUST, gust, count, Averages.LONG);
        Averages.update(means, VARIANCE, x * x, count, Averages.LONG);
        Averages.update(means, COVARIANCE, x * y, count, Averages.LONG);
    }

    @Override
    public double at(double speed) {
        double slope = (means[COVARIANCE] + USUAL_SLOPE * USUAL_SLOPE_WEIGHT) / (means[VARIANCE] + USUAL_SLOPE_WEIGHT);
        return Scale.GUST.clamp(Math.max(speed, means[GUST] + slope * (speed - means[SPEED])));
    }

    @Override
    public double expected(Distribution speed) {
        return at(speed.expected());
    }

    @Override
    public Scale scale() {
        return Scale.GUST;
    }
}
