package windsift.stage.link;

import java.util.Arrays;
import java.util.Optional;
import windsift.learn.Averages;
import windsift.learn.Correction;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KeptHorizons;
import windsift.learn.Scaler;
import windsift.model.Past;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.plant.Terms;
import windsift.stage.Residual;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * The first stage of a target that follows from the speed. It passes the speed's forecast through a {@link Link}, and adds the
 * departure from that link that is to be expected. That is learned apart from the rest, since the speed's own errors would drown it.
 */
public final class LinkStage implements Stage {
    /** Counts the changes to what gusts, power and meters forecast or store, as a recipe's revision does for a model. */
    public static final int REVISION = 3;

    public static final String REVISION_KEY = "targets.revision";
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
    private final Series series;
    private final Link link;
    private final KeptHorizons kept;
    private final double[] state;
    private final double[] recentDepartures;
    private final Scaler scaler;
    private final KalmanRegression regression;

    /** Opens the stage of a target's series, given the speed's past. */
    public LinkStage(Past past, Series series, Link link, Memory memory) {
        this.past = past;
        this.series = series;
        this.link = link;
        kept = Residual.horizonsUpTo(past.settings().horizon());
        state = memory.doubles("state", 3);
        recentDepartures = memory.doubles("departures", SPANS.length);
        scaler = new Scaler(memory, INPUTS);
        regression = Residual.regressionUpTo(kept.last(), Residual.priors(INPUTS, PENALTY), memory.part("regression"));
    }

    public static void markRevision(Memory model) {
        model.longs(REVISION_KEY, 1)[0] = REVISION;
    }

    public static boolean isOutdatedIn(Memory model) {
        return model.has(REVISION_KEY) && model.longs(REVISION_KEY, 1)[0] != REVISION;
    }

    /**
     * Lets the link learn the speed's newest step. Returns the target's next row;
     * empty if it has not been sent for a whole window, and so has no forecast.
     */
    public Optional<Observation> observe(Step step, Terms terms) {
        Observation speed = past.series().newest();
        float value = link.learn(step, speed, terms);
        boolean isTrusted = !Float.isNaN(value);
        boolean startsStretch = isResting() || speed.startsStretch();
        state[STEPS_SINCE_MEASURED] = Float.isNaN(link.target().in(step)) ? state[STEPS_SINCE_MEASURED] + 1 : 0;
        float seen = isTrusted ? value : (float) link.at(speed.value());
        return isResting()
                ? Optional.empty()
                : Optional.of(new Observation(
                        link.target(),
                        link.scale(),
                        speed.step(),
                        seen,
                        isTrusted,
                        startsStretch,
                        Observation.Detail.none(seen)));
    }

    @Override
    public void learn(Observation newest) {
        double usual = link.at(past.trends().value());
        state[DEPARTURE] =
                newest.isTrusted() ? (newest.value() - usual) / newest.scale().slopeAt(usual) : 0;
        state[MEASURED_STEPS] += newest.isTrusted() ? 1 : 0;
        for (int i = 0; i < SPANS.length; i++) {
            Averages.update(recentDepartures, i, state[DEPARTURE], series.stretch(), SPANS[i]);
        }
        regression.addOrigin(scaler.scale(inputs(), newest.isTrusted()), newest.isTrusted());
        for (int place = 0; place < kept.count(); place++) {
            if (series.hasOutcome(series.now() - kept.at(place), kept.at(place))) {
                regression.learn(kept.at(place), DEPARTURE_OUTPUT, state[DEPARTURE]);
            }
        }
    }

    @Override
    public Prediction forecast(Prediction speed) {
        var departures = new double[kept.count()];
        Arrays.setAll(departures, place -> regression.predict(kept.at(place), DEPARTURE_OUTPUT));
        return Prediction.persisting(series.newest(), speed.horizons())
                .restingOn(speed.runs())
                .expecting(i -> link.expected(speed.distributions().get(i)))
                .movedBy(horizon -> kept.interpolate(horizon, place -> departures[place]));
    }

    public Link link() {
        return link;
    }

    /** The stage that learns what is left, on the same inputs. */
    public Stage residual(Memory part) {
        return new Residual(
                series,
                kept.last(),
                past.settings().step(),
                regression,
                Correction.DOUBTFUL,
                () -> true,
                () -> 0,
                part);
    }

    /** By how much the last value was further above the link than is usual, on the target's scale. */
    public double departure() {
        return isResting() ? 0 : state[DEPARTURE] - recentDepartures[SPANS.length - 1];
    }

    public long measuredSteps() {
        return (long) state[MEASURED_STEPS];
    }

    private boolean isResting() {
        return state[STEPS_SINCE_MEASURED] > past.settings().window();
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
