package windsift.stage.link;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import windsift.learn.Averages;
import windsift.learn.BlockRegression;
import windsift.learn.Inputs;
import windsift.learn.KeptHorizons;
import windsift.learn.Scaler;
import windsift.model.Past;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.stage.Residual;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Projection;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * A target that follows from the speed. Its first forecast is the speed's, passed through a {@link Link}. A regression
 * adds the departure from that link that is to be expected. A {@link OwnPastMix} is then weighed in, and the regression corrects what is left.
 */
final class LinkStage {
    private static final int[] SPANS = {3, 12, 72};
    private static final int INPUTS = 19;
    private static final double PENALTY = 600;

    // Places in the stored state.
    private static final int DEPARTURE = 0;
    private static final int MEASURED_STEPS = 1;
    private static final int STEPS_SINCE_MEASURED = 2;

    /** The regression's output for the departure. That of the target itself has the target's code, which is never the speed's. */
    private static final int DEPARTURE_OUTPUT = Target.SPEED.code();

    private final Past past;
    private final KeptHorizons kept;
    private final Target target;
    private final Link link;
    private final Series series;
    private final double[] state;
    private final double[] recentDepartures;
    private final Scaler scaler;
    private final BlockRegression regression;
    private final OwnPastMix second;
    private final Residual residual;
    private final Spread uncertainty;
    private List<Distribution> distributions = List.of();

    LinkStage(Past past, Target target, Link link, Memory memory) {
        this.past = past;
        this.target = target;
        this.link = link;
        int horizon = past.settings().horizon();
        series = new Series(memory, horizon + 1);
        state = memory.doubles("state", 3);
        recentDepartures = memory.doubles("departures", SPANS.length);
        scaler = new Scaler(memory, INPUTS);
        regression = Residual.regressionUpTo(horizon, memory.part("regression"));
        regression.open(INPUTS, PENALTY);
        second = new OwnPastMix(past.settings(), memory.part("second"));
        kept = Residual.horizonsUpTo(horizon);
        residual = new Residual(series, horizon, regression, target, memory.part("residual"));
        uncertainty = new Spread(past, series, memory.part("spread"));
    }

    /**
     * Takes the site's newest step, and forecasts from it. A target that has not been sent for a whole window has no forecast.
     *
     * @param measured NaN unless it may be learned from
     * @param wasSent whether the step had a value at all
     */
    void advance(double measured, boolean wasSent, List<Distribution> speeds, IntPredicate usesWeather) {
        boolean wasResting = isResting();
        state[STEPS_SINCE_MEASURED] = wasSent ? 0 : state[STEPS_SINCE_MEASURED] + 1;
        if (isResting()) {
            distributions = List.of();
            return;
        }
        boolean isTrusted = !Double.isNaN(measured);
        boolean startsRun = wasResting || past.series().run() == 1;
        Scale scale = link.scale();
        double usual = link.at(past.trends().value());
        series.append(isTrusted ? measured : usual, isTrusted, startsRun);
        state[DEPARTURE] = isTrusted ? (measured - usual) / scale.slopeAt(usual) : 0;
        state[MEASURED_STEPS] += isTrusted ? 1 : 0;
        for (int i = 0; i < SPANS.length; i++) {
            Averages.update(recentDepartures, i, state[DEPARTURE], series.run(), SPANS[i]);
        }
        regression.addOrigin(scaler.scale(inputs(), isTrusted), isTrusted);
        double[] base = speeds.stream().mapToDouble(link::expected).toArray();
        addDepartures(base, scale);
        base = second.advance(past.series().step(), series, base, usesWeather, scale);
        distributions = uncertainty.advance(residual.advance(base, scale, true), scale);
    }

    /** By horizon from 1; empty if there is no forecast. */
    List<Distribution> distributions() {
        return distributions;
    }

    Projection projection() {
        return Projection.of(
                target, series.isTrusted(series.now()) ? series.value(series.now()) : Double.NaN, distributions);
    }

    /** How far the last step was from the link, on the target's scale. */
    double departure() {
        return distributions.isEmpty() ? 0 : state[DEPARTURE] - recentDepartures[SPANS.length - 1];
    }

    long measuredSteps() {
        return (long) state[MEASURED_STEPS];
    }

    private boolean isResting() {
        return state[STEPS_SINCE_MEASURED] > past.settings().window();
    }

    /** The departure is learned apart from the rest, since the speed's own errors would drown it. */
    private void addDepartures(double[] base, Scale scale) {
        var departures = new double[kept.count()];
        for (int place = 0; place < kept.count(); place++) {
            int horizon = kept.at(place);
            if (series.hasOutcome(series.now() - horizon, horizon)) {
                regression.learn(DEPARTURE_OUTPUT, place, horizon, state[DEPARTURE]);
            }
            departures[place] = regression.predict(DEPARTURE_OUTPUT, place);
        }
        Arrays.setAll(
                base,
                i -> scale.possible(
                        base[i] + scale.slopeAt(base[i]) * kept.interpolate(i + 1, place -> departures[place])));
    }

    private Inputs inputs() {
        Trends trends = past.trends();
        // Ten times the departure is about as large as a speed in m/s, which is what the scaler's floor is set for.
        return new Inputs()
                .weighted(2.5, 10 * state[DEPARTURE])
                .weighted(2, 10 * recentDepartures[0], 10 * recentDepartures[1], 10 * recentDepartures[2])
                .add(1, trends.change(), trends.value() - trends.mean(Span.S4), trends.value() - trends.mean(Span.S24))
                .weighted(0.7, trends.standardLevel(), trends.jump(Span.S12) - trends.usualJump())
                .add(trends.harmonics())
                .weighted(
                        0.7, trends.directionSin(), trends.directionCos(), trends.turn(Span.S3), trends.turn(Span.S12))
                .add(10 * state[DEPARTURE] * trends.standardLevel());
    }
}
