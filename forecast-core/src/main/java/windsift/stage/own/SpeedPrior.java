package windsift.stage.own;

import java.util.Arrays;
import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.model.Explanation;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Series;

/**
 * Corrects a young model's forecast by how wind behaves at other sites. The inputs mean the same everywhere, so none is a
 * compass direction or an hour of the day. The model's own forecast is among them, and counts more as the sensor ages.
 */
public final class SpeedPrior implements Predictor {
    /** How many steps each mean of the jumps reflects. A jump is the absolute change from one measured step to the next. */
    private static final int[] JUMP_SPANS = {4, 12, 24, Averages.LONG};

    // Places among those means.
    private static final int LATEST = 0;
    private static final int RECENT = 1;
    private static final int EARLIER = 2;
    private static final int USUAL = 3;

    private final Past past;
    private final Predictor own;
    private final FadingCorrection correction;
    private final double[] jumps; // unlike those of Trends, without the steps that were filled in
    private final long[] jumpCount;
    private final DailyCycle speedCycle;
    private final DailyCycle eastCycle;
    private final DailyCycle northCycle;

    private SpeedPrior(Past past, Predictor own, FadingCorrection correction, Memory memory) {
        this.past = past;
        this.own = own;
        this.correction = correction;
        StepLength length = past.settings().step();
        jumps = memory.doubles("jumps", JUMP_SPANS.length);
        jumpCount = memory.longs("jumps.count", 1);
        speedCycle = new DailyCycle(memory.part("speed"), length);
        eastCycle = new DailyCycle(memory.part("east"), length);
        northCycle = new DailyCycle(memory.part("north"), length);
    }

    /** A predictor with the prior on top, or as it is if there is none for it. */
    public static Predictor around(Predictor own, Past past, Memory memory) {
        Series series = past.series();
        FadingCorrection correction =
                FadingCorrection.open(PriorPart.SPEED, past.settings().forPrior(), series, memory, series.now() < 0);
        return correction == null ? own : new SpeedPrior(past, own, correction, memory);
    }

    @Override
    public void learn(Observation newest) {
        own.learn(newest);
        if (correction.youth() == 0) {
            return;
        }
        Series series = past.series();
        Trends trends = past.trends();
        if (series.newest().isTrusted()) {
            speedCycle.learn(trends.harmonics(), trends.value(), series.stretch());
            eastCycle.learn(trends.harmonics(), trends.east(), series.stretch());
            northCycle.learn(trends.harmonics(), trends.north(), series.stretch());
        }

        if (series.hasOutcome(series.now() - 1, 1)) {
            jumpCount[0]++;
            for (int i = 0; i < jumps.length; i++) {
                Averages.update(jumps, i, Math.abs(trends.change()), (double) jumpCount[0], JUMP_SPANS[i]);
            }
        }

        correction.learn(horizon -> trends.value() - series.value(series.now() - horizon));
    }

    @Override
    public double[] forecast() {
        double[] changes = own.forecast();
        if (correction.youth() == 0) {
            return changes;
        }
        double turbulence = turbulence();
        double[] present = presentInputs(turbulence).values();
        double[] added = correction.forecast(
                changes,
                horizon -> inputsAt(horizon, changes, turbulence).add(present).values());
        if (past.series().now() == 0) {
            // One step says nothing of how the wind moves here, and an operator who sends a first reading looks for
            // that value.
            return changes;
        }
        Arrays.setAll(added, i -> changes[i] + added[i]);
        return added;
    }

    @Override
    public void explain(Explanation explanation) {
        own.explain(explanation);
    }

    private Inputs presentInputs(double turbulence) {
        Trends trends = past.trends();
        Observation.Detail detail = past.series().newest().detail();
        double speed = trends.value();
        double[] departures = {
            trends.change(), speed - trends.mean(Span.S4), speed - trends.mean(Span.S12), trends.level()
        };
        double gustiness = StrictMath.log((jumps[RECENT] + 0.05) / (jumps[USUAL] + 0.05));
        return new Inputs()
                .add(departures)
                .add(speed - trends.mean(Span.S2), speed - trends.mean(Span.S48))
                // A mean of a few days is itself likely to be too high or too low.
                .add(1, trends.usual(), jumps[USUAL], trends.deviation())
                .add(times(turbulence, departures))
                .add(times(gustiness, departures))
                .add(jumps[LATEST] - jumps[USUAL], jumps[EARLIER] - jumps[USUAL])
                .add(unsteadiness(Span.S12), unsteadiness(Span.S48), unsteadiness(Span.S200))
                // Zero unless readings come faster than the step.
                .add(detail.lastTenth() - speed, detail.lastThird() - speed);
    }

    private Inputs inputsAt(int horizon, double[] changes, double turbulence) {
        Trends trends = past.trends();
        double[] now = trends.harmonics();
        double[] then =
                past.settings().step().harmonicsOf(past.series().newest().step() + horizon);
        // A sea breeze shows in the wind's vector long before it shows in the speed.
        double east = eastCycle.at(then) - eastCycle.at(now);
        double north = northCycle.at(then) - northCycle.at(now);
        return new Inputs()
                .add(changes[horizon - 1], changes[(horizon - 1) / 2], changes[(horizon - 1) / 4], changes[0])
                .add(turbulence * changes[horizon - 1])
                .add(speedCycle.at(then), speedCycle.at(now), speedCycle.dailyWaveAt(then), speedCycle.dailyWaveAt(now))
                .add(east * trends.directionSin() + north * trends.directionCos())
                .add(length(trends.east() + east, trends.north() + north) - length(trends.east(), trends.north()));
    }

    /** How much the speed changes from step to step for its mean: about 0 at a usual site, and lower at sea. */
    private double turbulence() {
        Trends trends = past.trends();
        return StrictMath.log(8 * (jumps[USUAL] + 0.05) / (trends.usual() + 1));
    }

    /** How much of the recent mean speed did not blow from where the wind does now; 0 without a vane. */
    private double unsteadiness(Span span) {
        Trends trends = past.trends();
        return trends.hasDirection()
                ? trends.mean(span)
                        - trends.east(span) * trends.directionSin()
                        - trends.north(span) * trends.directionCos()
                : 0;
    }

    private static double length(double east, double north) {
        return Math.sqrt(east * east + north * north);
    }

    private static double[] times(double factor, double[] values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }
}
