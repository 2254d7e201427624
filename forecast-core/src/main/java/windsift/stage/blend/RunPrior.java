package windsift.stage.blend;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.model.Past;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.state.Memory;
import windsift.targets.Series;
import windsift.weather.Expectation;

/**
 * Lets a sensor lean on weather runs from the first one on, while its own blend has yet to learn how far to. The runs are only
 * scaled to the sensor's mean, and they count less the worse they have followed its wind.
 */
final class RunPrior {
    private static final double RECENT_HOURS = 6;

    /** About the correlation of a weather model with a mast. That belief weighs as much as {@link #BELIEF_HOURS}. */
    private static final double USUAL_CORRELATION = 0.75;

    private static final double BELIEF_HOURS = 24;

    // Places in the stored means.
    private static final int COUNT = 0;
    private static final int MEASURED = 1;
    private static final int EXPECTED = 2;
    private static final int MEASURED_VARIANCE = 3;
    private static final int EXPECTED_VARIANCE = 4;
    private static final int COVARIANCE = 5;
    private static final int RECENT_MISS = 6;

    private final Series series;
    private final double stepsAnHour;
    private final FadingCorrection correction;
    private final double[] means;

    private RunPrior(Past past, FadingCorrection correction, Memory memory) {
        this.correction = correction;
        series = past.series();
        stepsAnHour = past.settings().step().stepsAnHour();
        means = memory.doubles("means", 7);
    }

    /** See {@link FadingCorrection#open}. */
    static @Nullable RunPrior open(Past past, Memory memory) {
        FadingCorrection correction =
                FadingCorrection.open(PriorPart.WEATHER, past.settings().forPrior(), past.series(), memory, true);
        return correction == null ? null : new RunPrior(past, correction, memory);
    }

    /** Learns from the series' newest row, given what the runs expect for it; null if none covers it. */
    void learn(@Nullable Expectation now) {
        if (correction.youth() > 0) {
            if (now != null && series.newest().isTrusted()) {
                learn(series.newest().value(), now.near());
            }
            correction.learn(horizon -> series.newest().value());
        }
    }

    /** Returns the corrected blend from that row. The arrays go by horizon from 1. */
    double[] forecast(double[] own, double[] blended, @Nullable Expectation now, @Nullable Expectation[] ahead) {
        if (correction.youth() == 0) {
            return blended;
        }
        double[] added = correction.forecast(blended, horizon -> {
            Expectation then = ahead[horizon - 1];
            return then == null ? null : inputs(own[horizon - 1], blended[horizon - 1], now, then);
        });
        Arrays.setAll(added, i -> blended[i] + added[i]);
        return added;
    }

    private void learn(double measured, double expected) {
        double count = ++means[COUNT];
        double measuredDeparture = measured - Averages.update(means, MEASURED, measured, count, count);
        double expectedDeparture = expected - Averages.update(means, EXPECTED, expected, count, count);
        Averages.update(means, MEASURED_VARIANCE, measuredDeparture * measuredDeparture, count, count);
        Averages.update(means, EXPECTED_VARIANCE, expectedDeparture * expectedDeparture, count, count);
        Averages.update(means, COVARIANCE, measuredDeparture * expectedDeparture, count, count);
        Averages.update(means, RECENT_MISS, measured - ratio() * expected, count, RECENT_HOURS * stepsAnHour);
    }

    private double[] inputs(double own, double blended, @Nullable Expectation now, Expectation then) {
        double speed = series.newest().value();
        double ratio = ratio();
        double pull = ratio * then.near() - own;
        double miss = now == null ? 0 : speed - ratio * now.near();
        double usual = means[COUNT] == 0 ? speed : means[MEASURED];
        double trust = trust();
        return new Inputs()
                .add(pull, miss, blended - own, usual - own)
                .add(trust * pull, trust * miss, trust * (blended - own), trust * (usual - own))
                .add(then.near() - own, ratio * (then.speed() - then.near()), ratio * (then.wide() - then.near()))
                .add(own - speed, means[RECENT_MISS])
                .values();
    }

    /** Of the sensor's mean to the runs'. */
    private double ratio() {
        return (means[MEASURED] + 1) / (means[EXPECTED] + 1);
    }

    /** By how much the runs have followed the sensor better than is usual; negative if worse. */
    private double trust() {
        double correlation = means[COVARIANCE] / Math.sqrt(means[MEASURED_VARIANCE] * means[EXPECTED_VARIANCE] + 1e-6);
        return (correlation - USUAL_CORRELATION) * means[COUNT] / (means[COUNT] + BELIEF_HOURS * stepsAnHour);
    }
}
