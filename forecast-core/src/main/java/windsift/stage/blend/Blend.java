package windsift.stage.blend;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.Correction;
import windsift.learn.Inputs;
import windsift.model.Past;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.targets.Series;
import windsift.weather.Expectation;
import windsift.weather.Outlook;
import windsift.weather.RunLog;

/**
 * Corrects a sensor's own forecast from weather runs. The runs are first calibrated to the site. Each horizon then learns how
 * far to move towards that, and how long the runs' present miss lasts.
 */
public final class Blend {
    /** Counts the changes to what this forecasts or stores, as a recipe's revision does for a model. */
    public static final int REVISION = 2;

    private static final String REVISION_KEY = "revision";
    private static final int INPUTS = 18;

    /** How many values {@link #doubts} gives. */
    public static final int DOUBTS = 2;

    // Places in the stored means. A miss is the measured speed less the calibrated run's.
    private static final int COUNT = 0;
    private static final int MISS_OF_A_DAY = 1;
    private static final int RECENT_SQUARED_MISS = 2;
    private static final int USUAL_SQUARED_MISS = 3;
    private static final int USUAL_AGE_HOURS = 4;

    /**
     * The result at one horizon.
     *
     * @param speed the corrected forecast
     * @param issued of the run that speaks for that step
     * @param runSpeed what that run expects, as it is
     */
    public record Blended(double speed, Instant issued, double runSpeed) {}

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
    private final Outlook outlook;
    private final SiteCalibration calibration;
    private final Correction correction;
    private final @Nullable RunPrior prior;
    private final double[] means;
    private double ageHours;

    /** For a meter, the site holds power in place of speeds. */
    public Blend(Past past, Memory memory, RunLog log, boolean isMeter) {
        this.past = past;
        series = past.series();
        length = past.settings().step();
        stepsAnHour = length.stepsAnHour();
        memory.longs(REVISION_KEY, 1)[0] = REVISION;
        outlook = new Outlook(memory.part("outlook"), log, length);
        calibration = new SiteCalibration(memory.part("site"), length, stepsAnHour, isMeter);
        correction = new Correction(series, past.settings().horizon(), memory.part("correction"), INPUTS, stepsAnHour);
        prior = isMeter ? null : RunPrior.open(past, memory.part("prior"));
        means = memory.doubles("means", 5);
    }

    /** The revision that made the blend in a memory; empty if it has none. */
    public static OptionalLong revisionIn(Memory memory) {
        return memory.has(REVISION_KEY) ? OptionalLong.of(memory.longs(REVISION_KEY, 1)[0]) : OptionalLong.empty();
    }

    /**
     * Learns from the series' newest step, and corrects the forecast from it.
     *
     * @param own the sensor's own speeds, by horizon from 1
     * @param journalRow of the step that is being learned
     * @return likewise by horizon, with null where no run covers the step
     */
    public List<@Nullable Blended> advance(double[] own, long journalRow) {
        long cutoff = series.step().index();
        outlook.advanceTo(cutoff, journalRow);
        Present present = learnPresent(cutoff);

        @Nullable Expectation[] runs = new Expectation[own.length];
        for (int i = 0; i < own.length; i++) {
            runs[i] = outlook.at(cutoff + i + 1);
        }
        double[] learned = correction.advance(own, horizon -> {
            Expectation run = runs[horizon - 1];
            return run == null
                    ? null
                    : inputs(present, run, calibration.speed(run, cutoff + horizon), own[horizon - 1]);
        });

        double[] speeds = prior == null ? learned : prior.advance(own, learned, present.run(), runs);
        List<@Nullable Blended> blended = new ArrayList<>();
        for (int i = 0; i < own.length; i++) {
            Expectation run = runs[i];
            blended.add(
                    run == null ? null : new Blended(speeds[i], Instant.ofEpochMilli(run.issuedMillis()), run.speed()));
        }
        return blended;
    }

    /** Signs that the next errors will be larger than usual, each 0 if not: the runs have lately missed, or are old. */
    public double[] doubts() {
        return new double[] {distrust(), ageHours == 0 ? 0 : Math.min(3, ageHours / means[USUAL_AGE_HOURS] - 1)};
    }

    private Present learnPresent(long cutoff) {
        Expectation run = outlook.at(cutoff);
        Trends trends = past.trends();
        double miss = run == null ? 0 : trends.value() - calibration.speed(run, cutoff);
        ageHours = 0;
        if (run != null && series.isTrusted(series.now())) {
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
    private Inputs inputs(Present present, Expectation run, double calibrated, double own) {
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
        Step step = series.step();
        double across = (step.east() - now.east()) * then.cos() - (step.north() - now.north()) * then.sin();
        return Double.isNaN(across) ? 0 : across;
    }
}
