package windsift.stage.site;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;
import windsift.weather.Outlook;
import windsift.weather.Run;
import windsift.weather.RunLog;

/**
 * An id's weather runs, and the {@link SiteModel site models} that turn them into each of its targets. It needs no fresh reading, and knows no
 * horizon. It works in hours, or in steps where those are longer, and interpolates between them.
 */
public final class Site {
    /** Counts the changes to what this forecasts or stores. */
    public static final int REVISION = 3;

    /** How far back it learns. */
    public static final Duration MEMORY = Duration.ofHours(Examples.CAPACITY);

    private static final String REVISION_KEY = "revision";
    private static final String OUTLOOK = "outlook";
    private static final int MOST_CACHED_HOURS = 1024;
    private static final double HOURS_TO_HALF_DOUBT = 4;

    private final String id;
    private final StepLength length;
    private final int stepsAnHour;
    private final Memory memory;
    private final long[] presentHour;
    private final Outlook outlook;
    private final Examples examples;
    private final SourceScores scores;
    private final Map<Subject, SiteModel> models = new EnumMap<>(Subject.class);
    private final Map<Long, Optional<float[]>> situations = new HashMap<>();

    public Site(String id, StepLength length, RunLog log, Memory memory) {
        this.id = id;
        this.length = length;
        this.memory = memory;
        stepsAnHour = (int) Math.max(1, Math.round(length.stepsAnHour()));
        memory.longs(REVISION_KEY, 1)[0] = REVISION;
        presentHour = memory.longs("hour", 1);
        outlook = new Outlook(memory.part(OUTLOOK), log, length);
        examples = new Examples(memory.part("examples"));
        scores = new SourceScores(outlook, memory.part("scores"));
        Stream.of(Subject.values())
                .filter(subject -> partOf(subject).has("state"))
                .forEach(this::modelOf);
    }

    public static boolean isIn(Memory memory) {
        return memory.has(REVISION_KEY);
    }

    public static boolean isCurrentIn(Memory memory) {
        return isIn(memory) && memory.longs(REVISION_KEY, 1)[0] == REVISION;
    }

    /** Lets a stored one go on with another log of runs. */
    public static void forgetRuns(Memory memory) {
        Outlook.forgetRuns(memory.part(OUTLOOK));
    }

    public Outlook outlook() {
        return outlook;
    }

    /** Takes in the runs that a step may use. If the step starts an hour, the last one becomes an example. */
    public void advanceTo(long step) {
        long hour = Math.floorDiv(step, stepsAnHour);
        boolean startsHour = hour != presentHour[0];
        if (startsHour) {
            endHour();
            presentHour[0] = hour;
        }
        boolean hasChanged = outlook.advanceTo(step);
        if (hasChanged || situations.size() > MOST_CACHED_HOURS) {
            situations.clear();
            models.values().forEach(SiteModel::forgetGuesses);
        }
        if (hasChanged && examples.makeRoomFor(outlook.keys())) {
            scores.clear();
            models.forEach((subject, model) -> {
                if (model.isFitted()) {
                    fit(subject);
                }
            });
        }
        if (startsHour) {
            examples.noteFrom(hour, this::situationOf);
        }
    }

    /** Takes a target's value in that step, as the wind would give it. */
    public void learn(Observation newest) {
        modelOf(newest.target()).learn(newest.measured(), newest.scale());
    }

    /** Takes the power of {@link Subject#DELIVERY} in that step, or NaN. */
    public void learnDelivery(float kilowatts, Scale scale) {
        modelOf(Subject.DELIVERY).learn(kilowatts, scale);
    }

    /** Whether it has more than a rough fit of a target. */
    public boolean isFitted(Target target) {
        return models.containsKey(Subject.of(target)) && modelOf(target).isMature();
    }

    /** What the runs say of a target in a step; NaN if none covers it, or the model is not fitted yet. */
    public double expected(Target target, long step) {
        return guessAt(target, step)
                .map(it -> modelOf(target).scale().possible(it.value()))
                .orElse(Double.NaN);
    }

    /** How many times as large as usual the error of a forecast is expected to be, as far as the runs tell. They tell little of the next hours'. */
    public double doubt(Target target, long cutoff, int horizon) {
        double doubt =
                guessAt(target, cutoff + horizon).map(SiteFit.Guess::doubt).orElse(1.0);
        return 1 + (doubt - 1) * horizon / (horizon + HOURS_TO_HALF_DOUBT * length.stepsAnHour());
    }

    /** How each of its own sources does. */
    public List<SourceScore> scores() {
        return scores.all();
    }

    /**
     * What it expects from a time on.
     *
     * @param waiting runs that were issued by then, and that no step has taken
     */
    public Prospect prospect(Instant time, List<Run> waiting) {
        Outlook ahead = outlook.at(time, waiting);
        Map<Long, Optional<float[]>> byHour = new HashMap<>();
        return new Prospect(
                ahead,
                subject -> Optional.ofNullable(models.get(subject))
                        .filter(SiteModel::isFitted)
                        .map(model -> courseOf(
                                model,
                                hour -> byHour.computeIfAbsent(
                                        hour, absent -> Optional.ofNullable(situationIn(ahead, hour))))));
    }

    private Prospect.Course courseOf(SiteModel model, LongFunction<Optional<float[]>> situationAhead) {
        Map<Long, Optional<SiteFit.Guess>> guesses = new HashMap<>();
        LongFunction<Optional<SiteFit.Guess>> byHour = hour -> guesses.computeIfAbsent(
                hour, absent -> situationAhead.apply(hour).map(model::guessIn));
        var correction = model.correction(presentHour[0], situationOf(presentHour[0]));
        return new Prospect.Course(
                step -> between(step, byHour).map(guess -> correction.apply(Math.floorDiv(step, stepsAnHour), guess)),
                step -> situationAhead
                        .apply(Math.floorDiv(step, stepsAnHour))
                        .map(model::trustIn)
                        .orElse(1.0),
                model.misses());
    }

    private Optional<SiteFit.Guess> guessAt(Target target, long step) {
        return isFitted(target) ? between(step, hour -> modelOf(target).at(hour, this::situationOf)) : Optional.empty();
    }

    /** An hour's mean stands for its middle. */
    private Optional<SiteFit.Guess> between(long step, LongFunction<Optional<SiteFit.Guess>> byHour) {
        long hour = Math.floorDiv(step, stepsAnHour);
        double offset = (Math.floorMod(step, stepsAnHour) + 0.5) / stepsAnHour - 0.5;
        Optional<SiteFit.Guess> own = byHour.apply(hour);
        return offset == 0
                ? own
                : own.map(it -> it.movedTowards(
                        byHour.apply(offset < 0 ? hour - 1 : hour + 1).orElse(it), Math.abs(offset)));
    }

    private void endHour() {
        var outcomes = new double[Subject.values().length];
        Arrays.fill(outcomes, Double.NaN);
        models.forEach((subject, model) -> outcomes[subject.column()] = model.endHour());
        float[] situation = examples.add(presentHour[0], outcomes);
        if (situation == null) {
            return;
        }
        Subject first = models.keySet().iterator().next();
        Subject scored = models.containsKey(Subject.POWER) ? Subject.POWER : first;
        scores.weigh(situation, outcomes[first.column()]);
        scores.score(situation, outcomes[scored.column()], modelOf(scored));
        models.forEach((subject, model) -> {
            if (!Double.isNaN(outcomes[subject.column()])) {
                model.count(presentHour[0], situation, outcomes[subject.column()]);
            }
            if (model.isFitDue()) {
                fit(subject);
            }
        });
    }

    /** A source that has little say in the mix has little in the kernel too. */
    private void fit(Subject subject) {
        long[] keys = examples.keys();
        var own = new float[keys.length];
        for (int slot = 0; slot < own.length; slot++) {
            own[slot] = Outlook.isOwn(keys[slot]) ? (float) Math.min(1, Math.sqrt(4 * outlook.weightOf(slot))) : -1;
        }
        modelOf(subject).fitTo(examples.of(subject), own);
    }

    private float @Nullable [] situationOf(long hour) {
        return situations
                .computeIfAbsent(hour, absent -> Optional.ofNullable(situationIn(outlook, hour)))
                .orElse(null);
    }

    private float @Nullable [] situationIn(Outlook runs, long hour) {
        return Situation.of(runs, examples.keys().length, hour * stepsAnHour, length);
    }

    private SiteModel modelOf(Target target) {
        return modelOf(Subject.of(target));
    }

    private SiteModel modelOf(Subject subject) {
        return models.computeIfAbsent(subject, absent -> new SiteModel(subject, id, partOf(subject)));
    }

    private Memory partOf(Subject subject) {
        return memory.part("target" + subject.column());
    }
}
