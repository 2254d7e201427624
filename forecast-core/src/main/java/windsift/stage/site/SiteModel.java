package windsift.stage.site;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;

/**
 * What the runs alone say of one target. It is fitted again whenever its examples have grown by a fixed share, so an hour's part of that work
 * does not grow with the history. A fit takes effect at the hour that makes it due, whenever that is worked on.
 */
final class SiteModel {
    // It is fitted after a week of hours, or an eighth of all that it has.
    private static final int LEAST_EXAMPLES_BETWEEN_FITS = 168;
    private static final int GROWTH_DIVISOR = 8;

    // Places in the stored state.
    private static final int EXAMPLES = 0;
    private static final int EXAMPLES_AT_FIT = 1;
    private static final int STEPS_IN_HOUR = 2;
    private static final int SUM_IN_HOUR = 3;
    private static final int LOWEST = 4;
    private static final int HIGHEST = 5;

    private final Target target;
    private final double stagger;
    private final double[] state;
    private final Fitted stored;
    private final Map<Long, Optional<SiteFit.Guess>> guesses = new HashMap<>();
    private @Nullable SiteFit fit;

    /** Opens it. The id only puts its fits at other hours than those of the ids that started with it. */
    SiteModel(Target target, String id, Memory memory) {
        this.target = target;
        stagger = 0.75 + (((id.hashCode() + target.code()) * 0x85EBCA6B) >>> 24) / 512.0;
        state = memory.doubles("state", 6);
        stored = memory.fitted("fit");
    }

    /** Takes a step of the present hour. */
    void learn(Observation newest) {
        state[LOWEST] = newest.scale().lowest();
        state[HIGHEST] = newest.scale().highest();
        if (newest.isTrusted()) {
            state[STEPS_IN_HOUR]++;
            state[SUM_IN_HOUR] += newest.value();
        }
    }

    /** Returns the hour's mean, or NaN, and starts the next. */
    double endHour() {
        double mean = state[SUM_IN_HOUR] / state[STEPS_IN_HOUR];
        state[STEPS_IN_HOUR] = 0;
        state[SUM_IN_HOUR] = 0;
        return mean;
    }

    /** Notes that an example has been added. */
    void count() {
        state[EXAMPLES]++;
    }

    boolean isFitDue() {
        return state[EXAMPLES] - state[EXAMPLES_AT_FIT]
                >= stagger
                        * Math.max(
                                LEAST_EXAMPLES_BETWEEN_FITS,
                                Math.min(Examples.CAPACITY, state[EXAMPLES]) / GROWTH_DIVISOR);
    }

    void fitTo(List<float[]> examples, float[] own) {
        state[EXAMPLES_AT_FIT] = state[EXAMPLES];
        if (!examples.isEmpty()) {
            fit = SiteFit.to(examples, own, target, scale());
            stored.set(fit.toArrays());
            forgetGuesses();
        }
    }

    boolean isFitted() {
        return stored.isPresent();
    }

    void forgetGuesses() {
        guesses.clear();
    }

    /** What it expects of an hour; empty if it is not fitted, or the hour has no situation. */
    Optional<SiteFit.Guess> at(long hour, LongFunction<float @Nullable []> situationOf) {
        return !isFitted()
                ? Optional.empty()
                : guesses.computeIfAbsent(
                        hour,
                        absent -> Optional.ofNullable(situationOf.apply(hour)).map(fit()::at));
    }

    /** The same for any situation, once it is fitted. */
    double valueIn(float[] situation) {
        return scale().possible(fit().at(situation).value());
    }

    Scale scale() {
        return target.scale(state[LOWEST], state[HIGHEST]);
    }

    private SiteFit fit() {
        if (fit == null) {
            fit = SiteFit.of(stored.get());
        }
        return fit;
    }
}
