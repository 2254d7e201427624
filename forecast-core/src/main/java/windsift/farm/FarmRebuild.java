package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import windsift.forecast.Forecast;
import windsift.forecast.ForecastMaker;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.journal.JournalEntry;
import windsift.journal.Recall;
import windsift.pipeline.Blueprint;
import windsift.pipeline.IdModel;
import windsift.stage.neighbours.Neighbour;
import windsift.state.Memory;
import windsift.state.Storage;

/**
 * Teaches a farm's models its members' histories, one step at a time. The members' forecasts of that time are gone, so a quick model of each makes
 * them again. Nothing is stored before the end, so after a crash it starts again, with the same result.
 *
 * <p>Those models take heap, so a large farm goes group by group. Its members then find neighbours in other groups only afterwards, and its total is left as it is. So is a portfolio's, whose farms' forecasts cannot be made again.
 */
final class FarmRebuild {
    static final int MOST_AT_ONCE = 40;

    private final Settings settings;
    private final FarmHistory history;
    private final FarmModels models;
    /** The members whose turn is yet to come, each with the range of its history. */
    private final Map<Member, LongSummaryStatistics> waiting = new LinkedHashMap<>();

    private final List<Teacher> teachers = new ArrayList<>();
    private final List<Member> replaced = new ArrayList<>();
    /** The members as they were at that time. */
    private final Roster then;

    private final boolean replacesTotal;
    private final long farmStep;
    private long stepsLeft;
    /** Stands for the batch in which the models learn a step. It stays below the log's. */
    private long batch = Long.MIN_VALUE;

    /** No step is learned that the farm, or its member, has yet to take up. */
    FarmRebuild(Settings settings, Roster roster, FarmHistory history, FarmModels models, long farmStep) {
        this.settings = settings;
        this.history = history;
        this.models = models;
        then = new Roster(roster.farmId(), settings, Storage.inMemory());
        // In the same places, since those name their histories.
        IntStream.range(0, roster.all().size())
                .forEach(place -> then.admit(roster.at(place).id()));
        long mostSteps = 0;
        for (Member member : roster.all()) {
            LongSummaryStatistics steps =
                    history.of(member).lastSteps(Archive.STEPS_FOR_FARM, Math.min(member.nextStep(), farmStep + 1));
            if (steps.getCount() > 0) {
                waiting.put(member, steps);
                if (history.isWorthReplacing(models.modelOf(member).model().rows(), steps.getCount())) {
                    replaced.add(member);
                }
                mostSteps = Math.max(mostSteps, steps.getCount());
                stepsLeft += steps.getCount();
            }
        }
        this.farmStep = farmStep;
        replacesTotal = mostSteps > 0
                && roster.all().stream().map(Member::id).noneMatch(roster::isFarm)
                && waiting.size() <= MOST_AT_ONCE
                && history.isWorthReplacing(models.total().model().rows(), mostSteps);
        if (replacesTotal) {
            models.total().startAgain(batch);
        }
    }

    /** Those of all members together. */
    long stepsLeft() {
        return stepsLeft;
    }

    /** Teaches the next step, and says whether there was one. */
    boolean advance() {
        long step = teachers.stream()
                .mapToLong(teacher -> teacher.recall.nextIndex())
                .min()
                .orElse(Long.MAX_VALUE);
        if (step == Long.MAX_VALUE) {
            return startNextGroup();
        }
        Map<Teacher, Report> reports = new LinkedHashMap<>();
        teachers.stream()
                .filter(teacher -> teacher.recall.nextIndex() == step)
                .forEach(teacher -> reports.put(teacher, teacher.report()));
        stepsLeft -= reports.size();
        if (!history.hasFailedAt(step)) {
            teach(step, reports);
        }
        batch++;
        return true;
    }

    /** Stores the models, as having learned all batches of the log before one. */
    void finish(long nextBatch) {
        replaced.forEach(member -> models.modelOf(member).markLearned(nextBatch - 1, null));
        if (replacesTotal) {
            models.total().markLearned(nextBatch - 1, null);
        }
        models.checkpointAll();
        history.markRebuilt();
    }

    /** Says whether there was one. */
    private boolean startNextGroup() {
        teachers.clear();
        int groupsLeft = Math.max(1, (waiting.size() + MOST_AT_ONCE - 1) / MOST_AT_ONCE);
        List<Member> group =
                waiting.keySet().stream().limit(waiting.size() / groupsLeft).toList();
        boolean isNeeded = replacesTotal || group.stream().anyMatch(replaced::contains);
        for (Member member : group) {
            LongSummaryStatistics steps = requireNonNull(waiting.remove(member));
            if (isNeeded) {
                teachers.add(new Teacher(member, steps));
            } else {
                stepsLeft -= steps.getCount();
            }
        }
        return !group.isEmpty();
    }

    private void teach(long step, Map<Teacher, Report> reports) {
        Map<String, Contribution> contributions = new TreeMap<>();
        reports.values().forEach(report -> contributions.put(report.id(), Contribution.of(report, settings.horizon())));
        List<Neighbour> present = Contribution.neighboursIn(contributions);
        reports.forEach((teacher, report) -> {
            Forecast forecast = teacher.replacesModel ? models.learn(batch, teacher.member, report, present) : null;
            contributions.computeIfPresent(report.id(), (id, own) -> own.with(forecast));
            then.admit(report.id()).share().describe(report);
        });
        Sum sum = replacesTotal ? new Tally(then, step, contributions, settings, history).addUp() : null;
        if (sum != null) {
            models.learnTotal(batch, step, sum);
        }
    }

    /** Makes one member's reports again. */
    private final class Teacher {
        final Member member;
        final Recall recall;
        final boolean replacesModel;
        private final Blueprint blueprint;
        private final ForecastMaker maker;
        private IdModel model;

        Teacher(Member member, LongSummaryStatistics steps) {
            this.member = member;
            recall = Recall.of(steps, history.of(member), settings.step(), Memory.scratch());
            blueprint = settings.blueprintOf(member.id()).quick();
            maker = new ForecastMaker(member.id(), settings);
            model = new IdModel(blueprint, recall.runs(), Memory.scratch());
            replacesModel = replaced.contains(member);
            if (replacesModel) {
                models.modelOf(member).startAgain(batch);
            }
        }

        Report report() {
            JournalEntry entry = recall.next().asSilent();
            try {
                return maker.report(
                        entry,
                        false,
                        model.advance(
                                entry.closed(),
                                blueprint.termsAt(
                                        entry.index(),
                                        history.of(member)
                                                .book()
                                                .allowances(entry.index(), settings.horizon(), farmStep))));
            } catch (ArithmeticException failure) {
                model = new IdModel(blueprint, recall.runs(), Memory.scratch());
                return new Report(member.id(), entry.index(), true, false, 0, null, List.of(), null, null);
            }
        }
    }
}
