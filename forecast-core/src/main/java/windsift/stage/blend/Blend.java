package windsift.stage.blend;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.HorizonRegressions;
import windsift.learn.Inputs;
import windsift.model.Past;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.stage.Stage;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.RunBasis;
import windsift.targets.Series;
import windsift.targets.Target;
import windsift.weather.Expectation;
import windsift.weather.Outlook;

/**
 * Corrects a forecast from weather runs. The runs are first calibrated to the site. Each horizon then learns how
 * far to move towards that, and how long the runs' present miss lasts.
 *
 * <p>The blend has a spread of its own. That of the stage before goes on learning beside it, so a horizon that no run covers has at once
 * the width of interval that it would always have had.
 */
public final class Blend implements Stage {
    /** Counts the changes to what this forecasts or stores, as a recipe's revision does for a model. */
    public static final int REVISION = 3;

    private static final String REVISION_KEY = "revision";

    private static final int INPUTS = 18;
    private static final int DOUBTS = 2;
    private static final double FADING_HOURS = 10;

    // Places in the stored means. A miss is the measured value less the calibrated run's.
    private static final int COUNT = 0;
    private static final int MISS_OF_A_DAY = 1;
    private static final int RECENT_SQUARED_MISS = 2;
    private static final int USUAL_SQUARED_MISS = 3;
    private static final int USUAL_AGE_HOURS = 4;

    /**
     * What is known of the runs at the cutoff step.
     *
     * @param run null if none covers it; its miss is then 0
     */
    private record Present(@Nullable Expectation run, double miss, double gustiness, double distrust) {}

    private final Past past;
    private final Series series;
    private final StepLength length;
    private final double stepsAnHour;
    private final double fade;
    private final Outlook outlook;
    private final Stage towardsSite;
    private final SiteCalibration calibration;
    private final HorizonRegressions correction;
    private final @Nullable RunPrior prior;
    private final double[] means;
    private final Spread ownSpread;
    private final Spread spread;
    private Present present = new Present(null, 0, 0, 0);
    private double ageHours;

    /**
     * Opens it.
     *
     * @param towardsSite has the last word on the expected values
     * @param doubtAt see {@link Spread#of}
     */
    public Blend(
            Target target,
            Past past,
            Outlook outlook,
            Stage towardsSite,
            IntToDoubleFunction doubtAt,
            Spread ownSpread,
            Memory memory) {
        this.outlook = outlook;
        this.towardsSite = towardsSite;
        this.ownSpread = ownSpread;
        this.past = past;
        series = past.series();
        length = past.settings().step();
        stepsAnHour = length.stepsAnHour();
        fade = StrictMath.exp(-1 / (FADING_HOURS * stepsAnHour));
        memory.longs(REVISION_KEY, 1)[0] = REVISION;

        calibration = new SiteCalibration(memory.part("site"), length, stepsAnHour, target);
        correction =
                new HorizonRegressions(series, past.settings().horizon(), INPUTS, length, memory.part("correction"));
        prior = target == Target.SPEED ? RunPrior.open(past, memory.part("prior")) : null;
        means = memory.doubles("means", 5);
        spread = ownSpread.forCorrected(memory.part("spread"), DOUBTS, this::doubts, doubtAt);
    }

    public static boolean isIn(Memory memory) {
        return memory.has(REVISION_KEY);
    }

    /** Whether a memory has a blend that another revision made. */
    public static boolean isOutdatedIn(Memory memory) {
        return isIn(memory) && memory.longs(REVISION_KEY, 1)[0] != REVISION;
    }

    @Override
    public void learn(Observation newest) {

        present = learnPresent(newest.step());
        correction.learn();
        if (prior != null) {
            prior.learn(present.run());
        }
        towardsSite.learn(newest);
        spread.learn(newest);
    }

    @Override
    public Prediction forecast(Prediction before) {
        long cutoff = series.newest().step();
        double[] own = before.expected();
        @Nullable Expectation[] runs = new Expectation[own.length];
        List<@Nullable RunBasis> bases = new ArrayList<>();
        for (int i = 0; i < own.length; i++) {
            Expectation run = outlook.at(cutoff + i + 1);
            runs[i] = run;
            bases.add(
                    run == null
                            ? null
                            : new RunBasis(
                                    Instant.ofEpochMilli(run.issuedMillis()), (float) run.speed(), (float) own[i]));
        }
        double[] learned = correction.forecast(own, horizon -> {
            Expectation run = runs[horizon - 1];
            return run == null ? null : inputs(run, calibration.value(run, cutoff + horizon), own[horizon - 1]);
        });
        double[] values = prior == null ? learned : prior.forecast(own, learned, present.run(), runs);
        Prediction blended = spread.forecast(towardsSite.forecast(before.expecting(
                i -> runs[i] == null ? Double.NaN : before.scale().possible(values[i]))));
        Prediction beyond = fadingBeyondRuns(before, blended.expected());
        return before.spreadAs(horizon ->
                        runs[horizon - 1] == null ? ownSpread.around(beyond, horizon) : spread.around(blended, horizon))
                .restingOn(bases);
    }

    /** The wind does not forget a storm where the run ends, so what the runs have added by then fades as it would. */
    private Prediction fadingBeyondRuns(Prediction own, double[] blended) {
        var added = new double[blended.length];
        for (int i = 0; i < added.length; i++) {
            added[i] = !Double.isNaN(blended[i]) ? blended[i] - own.expected()[i] : i == 0 ? 0 : fade * added[i - 1];
        }
        return own.expecting(i -> own.scale().possible(own.expected()[i] + added[i]));
    }

    /** Signs that the next errors will be larger than usual, each 0 if not: the runs have lately missed, or are old. */
    private double[] doubts() {
        return new double[] {distrust(), ageHours == 0 ? 0 : Math.min(3, ageHours / means[USUAL_AGE_HOURS] - 1)};
    }

    private Present learnPresent(long cutoff) {
        Expectation run = outlook.at(cutoff);
        Trends trends = past.trends();
        double miss = run == null ? 0 : trends.value() - calibration.value(run, cutoff);
        ageHours = 0;
        if (run != null && series.newest().isTrusted()) {
            calibration.learn(run, cutoff, trends.value());
            ageHours = 1 + (double) (length.startOf(cutoff + 1).toEpochMilli() - run.issuedMillis()) / 3.6e6;
            double count = ++means[COUNT];
            Averages.update(means, MISS_OF_A_DAY, miss, count, 24 * stepsAnHour);
            Averages.update(means, RECENT_SQUARED_MISS, miss * miss, count, 48 * stepsAnHour);
            Averages.update(means, USUAL_SQUARED_MISS, miss * miss, count, 2000 * stepsAnHour);
            Averages.update(means, USUAL_AGE_HOURS, ageHours, count, 2000 * stepsAnHour);
        }
        return new Present(
                run, miss, StrictMath.log(trends.jump(Span.S12) / (trends.usualJump() + 1e-3) + 0.1), distrust());
    }

    private double distrust() {
        return StrictMath.log((means[RECENT_SQUARED_MISS] + 0.1 * means[USUAL_SQUARED_MISS] + 1e-6)
                / (1.1 * means[USUAL_SQUARED_MISS] + 1e-6));
    }

    /** An input with a larger spread is held back less by the penalty. */
    private Inputs inputs(Expectation run, double calibrated, double own) {
        Trends trends = past.trends();
        Expectation now = present.run();
        double pull = calibrated - own;
        return new Inputs()
                .weighted(4.5, pull)
                .weighted(2.5, present.miss(), own - trends.value())
                .weighted(1.4, means[MISS_OF_A_DAY], run.near() - calibrated, run.revision())
                .add(pull * Math.abs(pull), pull * present.gustiness(), pull * present.distrust())
                // The run's timing, at both ends of the forecast.
                .add(run.speed() - run.near(), run.nearRise(), run.wideRise())
                .add(
                        now == null ? 0 : now.speed() - now.near(),
                        now == null ? 0 : now.nearRise(),
                        now == null ? 0 : now.wideRise())
                .add(trends.change(), now == null ? 0 : missAcross(now, run))
                .weighted(0.75, trends.level());
    }

    /** The part of the present miss of the wind's vector that lies across the direction to come: a turn that is early or late. */
    private double missAcross(Expectation now, Expectation then) {
        Observation.Detail detail = series.newest().detail();
        double across = (detail.east() - now.east()) * then.cos() - (detail.north() - now.north()) * then.sin();
        return Double.isNaN(across) ? 0 : across;
    }
}
