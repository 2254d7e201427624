package windsift.stage.site;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import windsift.schedule.Misses;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Scale;
import windsift.targets.Target;

/**
 * What the runs alone say of one target. It is fitted again whenever its examples have grown by a fixed share, so an hour's part of that work
 * does not grow with the history. A fit takes effect at the hour that makes it due, whenever that is worked on.
 */
final class SiteModel {
    /** A rough fit after so many hours serves the schedules, which have nothing better. */
    private static final int EXAMPLES_AT_ROUGH_FIT = 64;

    // It is young until it has so many examples. It is then trusted fully only where so many centres are more extreme.
    private static final double YOUNG_EXAMPLES = 1000;

    private static final double FAMILIAR_CENTRES = 8;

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

    private final Subject subject;
    private final Target target;
    private final double stagger;
    private final double[] state;
    private final Fitted stored;
    private final LastingMisses misses;
    private final Map<Long, Optional<SiteFit.Guess>> guesses = new HashMap<>();
    private @Nullable SiteFit fit;

    /** Opens it. The id only puts its fits at other hours than those of the ids that started with it. */
    SiteModel(Subject subject, String id, Memory memory) {
        this.subject = subject;
        target = subject.target;
        stagger = 0.75 + (((id.hashCode() + subject.column()) * 0x85EBCA6B) >>> 24) / 512.0;
        state = memory.doubles("state", 6);
        stored = memory.fitted("fit");
        misses = new LastingMisses(target, memory.part("misses"));
    }

    /** Takes a step of the present hour, whose value is NaN if it teaches nothing. */
    void learn(float value, Scale scale) {
        state[LOWEST] = scale.lowest();
        state[HIGHEST] = scale.highest();
        if (!Float.isNaN(value)) {
            state[STEPS_IN_HOUR]++;
            state[SUM_IN_HOUR] += value;
        }
    }

    /** Returns the hour's mean, or NaN, and starts the next. */
    double endHour() {
        double mean = meanOfHour();
        state[STEPS_IN_HOUR] = 0;
        state[SUM_IN_HOUR] = 0;
        return mean;
    }

    /** Notes that an hour has become an example. Nothing is forecast for days from a gust's misses. */
    void count(long hour, float[] situation, double outcome) {
        state[EXAMPLES]++;
        if (isFitted() && target != Target.GUST) {
            misses.learn(hour, fit().at(situation), outcome, scale());
        }
    }

    /** What it expects of any hour, given a guess, once it is fitted. The present hour counts as far as it has come. */
    BiFunction<Long, SiteFit.Guess, Distribution> correction(long presentHour, float @Nullable [] present) {
        double[] row = misses.next(presentHour, present == null ? Double.NaN : valueIn(present), meanOfHour());
        return (hour, guess) -> misses.at(hour, guess, row, scale());
    }

    Misses misses() {
        return misses.misses();
    }

    boolean isFitDue() {
        return hasGrown() || (!isFitted() && state[EXAMPLES] >= EXAMPLES_AT_ROUGH_FIT && target != Target.GUST);
    }

    private boolean hasGrown() {
        return state[EXAMPLES] - state[EXAMPLES_AT_FIT]
                >= stagger
                        * Math.max(
                                LEAST_EXAMPLES_BETWEEN_FITS,
                                Math.min(Examples.CAPACITY, state[EXAMPLES]) / GROWTH_DIVISOR);
    }

    /** Whether it has had more than its rough fit. */
    boolean isMature() {
        return state[EXAMPLES_AT_FIT] > 0 && isFitted();
    }

    void fitTo(List<float[]> examples, float[] own) {
        state[EXAMPLES_AT_FIT] = isMature() || hasGrown() ? state[EXAMPLES] : 0;
        if (!examples.isEmpty()) {
            fit = SiteFit.to(examples, own, subject, scale());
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
                        absent -> Optional.ofNullable(situationOf.apply(hour)).map(this::guessIn));
    }

    /** The same for any situation, once it is fitted. */
    SiteFit.Guess guessIn(float[] situation) {
        return fit().at(situation);
    }

    /** From 0 to 1. A young fit knows only the winds that it has seen. */
    double trustIn(float[] situation) {
        double youth = Math.max(0, 1 - state[EXAMPLES] / YOUNG_EXAMPLES);
        return youth == 0 ? 1 : 1 - youth * (1 - Math.min(1, fit().centresBeyond(situation) / FAMILIAR_CENTRES));
    }

    double valueIn(float[] situation) {
        return scale().possible(guessIn(situation).value());
    }

    Scale scale() {
        return target.scale(state[LOWEST], state[HIGHEST]);
    }

    private double meanOfHour() {
        return state[SUM_IN_HOUR] / state[STEPS_IN_HOUR];
    }

    private SiteFit fit() {
        if (fit == null) {
            fit = SiteFit.of(stored.get());
        }
        return fit;
    }
}
