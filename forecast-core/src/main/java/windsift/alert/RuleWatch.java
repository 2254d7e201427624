package windsift.alert;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.alert.Alert.State;
import windsift.forecast.Forecast;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.StepLength;
import windsift.targets.Status;
import windsift.targets.Target;

/** Follows one rule through one id's forecasts. */
final class RuleWatch {
    /** A raised alert is cleared once its probability has been below this share of the rule's for so long, and for two steps. */
    private static final double CLEARING_SHARE = 0.5;

    private static final Duration CLEARING_TIME = Duration.ofMinutes(30);

    private static final double COARSEST_RESOLUTION = 1.01;

    private final Rule rule;
    private final StepLength length;
    private final int window;

    // Each has the last steps, oldest first, back to the cutoff of the window that has just ended. What is unknown is
    // NaN.
    private final float[] measured;
    private final float[] drawn;
    private final float[] inOneStep;

    private Calibration calibration = new Calibration();
    private long lastStep = Long.MIN_VALUE;
    private @Nullable State state;
    private Instant since = Instant.EPOCH;

    /** It outlasts the steps that are unknown. */
    private boolean isRaised;

    private long quietSteps;

    /** The least change that its readings have shown. */
    private float resolution = Float.POSITIVE_INFINITY;

    RuleWatch(Rule rule, StepLength length) {
        this.rule = rule;
        this.length = length;
        window = rule.stepsWithin(length);
        measured = unknown();
        drawn = unknown();
        inOneStep = unknown();
    }

    static RuleWatch read(In in, StepLength length) {
        var watch = new RuleWatch(Rule.parse(in.list(in::text)), length);
        watch.histories().forEach(values -> System.arraycopy(in.floats(values.length), 0, values, 0, values.length));
        watch.calibration = Calibration.read(in);
        watch.lastStep = in.number();
        watch.state = State.valueOf(in.text());
        watch.since = in.time();
        watch.isRaised = in.flag();
        watch.quietSteps = in.number();
        watch.resolution = in.real();
        return watch;
    }

    void write(Out out) {
        out.list(rule.cells(), out::text);
        histories().forEach(out::floats);
        calibration.write(out);
        out.number(lastStep)
                .text(requireNonNull(state).name())
                .time(since)
                .flag(isRaised)
                .number(quietSteps)
                .floats(resolution);
    }

    Rule rule() {
        return rule;
    }

    /** That of a rule which takes this one's place. It keeps the state, and what was learned if the event is the same. */
    RuleWatch changedTo(Rule other) {
        var next = new RuleWatch(other, length);
        if (other.description().equals(rule.description())) {
            next.calibration = calibration;
            next.isRaised = isRaised;
        }
        next.state = state;
        next.since = since;
        return next;
    }

    Alert advance(Forecast forecast) {
        double value = rule.value().of(forecast.basis().capacityKw());
        moveTo(length.indexOf(forecast.cutoff()));
        boolean isSuspect = forecast.status() == Status.SENSOR_SUSPECT;
        measured[window] = isSuspect || Double.isNaN(value)
                ? Float.NaN
                : forecast.measured().of(rule.target());
        float change = Math.abs(measured[window] - measured[window - 1]);
        resolution = change > 0 ? Math.min(resolution, change) : resolution;
        Boolean hasHappened = outcome(value);
        if (hasHappened != null && !Float.isNaN(drawn[0])) {
            calibration.learn(drawn[0], inOneStep[0], hasHappened, 1.0 / window);
        }
        String lack = lackIn(forecast, value);
        String doubt = lack != null
                ? lack
                : isSuspect
                        ? "its sensor is suspect"
                        : forecast.status() == Status.FALLBACK ? "its model has failed" : null;
        Chance chance = lack != null ? null : chanceIn(forecast, value, doubt == null);
        if (chance != null && doubt == null) {
            judge(chance.probability());
        }
        return enter(forecast.id(), value, doubt, chance, happensAt(window, value), hasHappened);
    }

    /** Makes it unknown without a new step. */
    Alert lose(String id, String reason) {
        return enter(id, rule.value().of(Double.NaN), reason, null, false, null);
    }

    private Alert enter(
            String id,
            double value,
            @Nullable String doubt,
            @Nullable Chance chance,
            boolean isHappening,
            @Nullable Boolean hasHappened) {
        State next = doubt != null ? State.UNKNOWN : isRaised ? State.RAISED : State.CLEAR;
        boolean isChange = next != state;
        state = next;
        since = isChange ? length.startOf(lastStep) : since;
        return new Alert(
                id,
                rule,
                value,
                next,
                doubt,
                length.startOf(lastStep),
                since,
                length.startOf(lastStep + window),
                chance,
                isHappening,
                hasHappened,
                isChange);
    }

    private @Nullable String lackIn(Forecast forecast, double value) {
        if (!forecast.has(rule.target())) {
            return "its " + rule.target().name().toLowerCase(Locale.ROOT) + " is not forecast";
        }
        return Double.isNaN(value)
                ? "its capacity is not known"
                : window > forecast.horizons().size() ? "the window is beyond the horizon" : null;
    }

    private Chance chanceIn(Forecast forecast, double value, boolean isSound) {
        Chance raw = Chance.of(
                forecast, rule.target(), rule.event(), betweenReadings(value), rule.stepsOfSpan(length), window);
        if (isSound) {
            drawn[window] = raw.probability();
            inOneStep[window] = raw.inOneStep();
        }
        return new Chance(
                (float) calibration.probabilityOf(raw.probability(), raw.inOneStep()),
                raw.inOneStep(),
                raw.likeliest());
    }

    /** Many stations report whole m/s. A gust above 15 is then one of 16, and the forecast's smooth distribution must be cut at 15.5. */
    private double betweenReadings(double value) {
        if (rule.target() == Target.POWER || resolution > COARSEST_RESOLUTION) {
            return value;
        }
        double steps = value / resolution;
        return resolution
                * (rule.event() == Event.ABOVE ? Math.floor(steps + 1e-3) + 0.5 : Math.ceil(steps - 1e-3) - 0.5);
    }

    private void judge(float probability) {
        quietSteps = probability < CLEARING_SHARE * rule.probability() ? quietSteps + 1 : 0;
        boolean hasPassed = quietSteps >= Math.max(2, CLEARING_TIME.dividedBy(length.nominal()));
        isRaised = probability >= rule.probability() || (isRaised && !hasPassed);
    }

    /** Null unless the whole window was measured, since the windows with gaps could only ever say yes. */
    private @Nullable Boolean outcome(double value) {
        return IntStream.rangeClosed(1, window).anyMatch(step -> Float.isNaN(measured[step]))
                ? null
                : IntStream.rangeClosed(1, window).anyMatch(step -> happensAt(step, value));
    }

    private boolean happensAt(int step, double value) {
        return rule.event().happensAt(measured, step, value, rule.stepsOfSpan(length));
    }

    private void moveTo(long step) {
        // A clock that was wrong may take it back.
        int by = step <= lastStep || lastStep < step - window ? window + 1 : (int) (step - lastStep);
        for (float[] values : histories()) {
            System.arraycopy(values, by, values, 0, values.length - by);
            Arrays.fill(values, values.length - by, values.length, Float.NaN);
        }
        lastStep = step;
    }

    private List<float[]> histories() {
        return List.of(measured, drawn, inOneStep);
    }

    private float[] unknown() {
        var values = new float[window + 1];
        Arrays.fill(values, Float.NaN);
        return values;
    }
}
