package windsift.backtest;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.output.Issue;
import windsift.stage.site.SourceScore;
import windsift.step.Verdict;
import windsift.targets.Status;

/** How the models did on one target of one id. */
public final class SeriesResult {
    private static final int STEPS_DRAWN = 300;

    /** What a power's errors are measured against, in kW. */
    record Capacity(double kilowatts, boolean isStated) {}

    /** One of the first model's forecasts, for a chart. Its outcome is NaN if nothing was measured. */
    record Drawn(Forecast.Horizon forecast, float outcome) {}

    private final String id;
    private final Kind kind;
    private final Settings settings;
    private final Plan plan;
    private final long unscoredSteps;
    private final List<ModelResult> models;
    private final Map<Integer, Deque<Drawn>> recent = new TreeMap<>();
    private final DoubleSummaryStatistics persistenceErrors = new DoubleSummaryStatistics();
    private @Nullable ScheduleScores schedules;
    private List<AlertScores> alerts = List.of();
    private Capacity capacity;
    private Map<Verdict, Long> rejected = Map.of();
    private List<Instant> scoredEnds = List.of();
    private String membership = "";
    private long steps;
    private long measuredSteps;
    private long suspectSteps;

    /** A capacity that is NaN is not stated, and the highest reading stands in for it. */
    SeriesResult(String id, Kind kind, Settings settings, Plan plan, long unscoredSteps, double capacityKw) {
        this.id = id;
        this.kind = kind;
        this.settings = settings;
        this.plan = plan;
        this.unscoredSteps = unscoredSteps;
        capacity = Double.isNaN(capacityKw) ? new Capacity(0, false) : new Capacity(capacityKw, true);
        List<Integer> reported = plan.horizons().stream()
                .filter(horizon -> horizon <= settings.horizon())
                .toList();
        IntStream.of(0, kind == Kind.SPEED ? reported.size() / 2 : 0)
                .filter(i -> i < reported.size())
                .forEach(i -> recent.put(reported.get(i), new ArrayDeque<>()));
        models = plan.models().stream()
                .map(model -> new ModelResult(
                        model, kind.target, settings.horizon(), kind == Kind.SPEED ? reported : List.of()))
                .toList();
    }

    void add(Issue issue) {
        if (!issue.byModel().stream().allMatch(forecast -> forecast.has(kind.target))) {
            return;
        }
        recent.forEach((horizon, drawn) -> {
            drawn.add(new Drawn(issue.first().horizons().get(horizon - 1), issue.outcome(kind.target, horizon)));
            if (drawn.size() > STEPS_DRAWN) {
                drawn.remove();
            }
        });
        boolean isSuspect = issue.first().status() == Status.SENSOR_SUSPECT;
        suspectSteps += isSuspect ? 1 : 0;
        steps++;
        float last = issue.first().measured().of(kind.target);
        if (Float.isNaN(last)) {
            return;
        }
        measuredSteps++;
        if (!capacity.isStated() && last > capacity.kilowatts()) {
            capacity = new Capacity(last, false);
        }
        if (steps > unscoredSteps && !isSuspect) {
            Instant cutoff = issue.first().cutoff();
            scoredEnds = List.of(scoredEnds.isEmpty() ? cutoff : scoredEnds.get(0), cutoff);
            for (int i = 0; i < models.size(); i++) {
                models.get(i).score(issue.byModel().get(i), issue);
            }
            float next = issue.outcome(kind.target, 1);
            if (!Float.isNaN(next)) {
                persistenceErrors.accept(Math.abs(next - last));
            }
        }
    }

    /** Takes what the models' replays know besides their forecasts. */
    void finish(List<ModelReplay> replays) {
        rejected = replays.get(0).rejected();
        for (int i = 0; i < models.size(); i++) {
            models.get(i).finish(replays.get(i));
        }
    }

    /** Takes the sum of a farm's members' capacities, unless its own is stated. */
    void addUpCapacity(List<SeriesResult> members) {
        if (!capacity.isStated()) {
            capacity = new Capacity(
                    members.stream()
                            .mapToDouble(member -> member.capacity.kilowatts())
                            .sum(),
                    members.stream().allMatch(member -> member.capacity.isStated()));
        }
    }

    /** Takes a farm's members: those whose power is in its total, and the others. */
    void nameMembers(List<String> counted, List<String> leftOut) {
        membership = " Its members are " + String.join(", ", counted) + "."
                + (leftOut.isEmpty()
                        ? ""
                        : " Left out of its total, for lack of power: " + String.join(", ", leftOut) + ".");
    }

    /** How many forecasts were scored at the horizon that has the most. */
    long scoredSteps() {
        return IntStream.rangeClosed(1, settings.horizon())
                .mapToLong(horizon -> models.get(0).at(horizon).count())
                .max()
                .orElse(0);
    }

    /** The cutoffs of the first and the last of them; empty if there is none. */
    List<Instant> scoredEnds() {
        return scoredEnds;
    }

    /** For a farm, a sentence or two that start with a space; otherwise empty. */
    String membership() {
        return membership;
    }

    List<SourceScore> sources() {
        return models.get(0).insight().sources();
    }

    public String id() {
        return id;
    }

    public Kind kind() {
        return kind;
    }

    public Settings settings() {
        return settings;
    }

    /** In the plan's order. */
    public List<ModelResult> models() {
        return models;
    }

    long steps() {
        return steps;
    }

    boolean hasMeasurements() {
        return measuredSteps > 0;
    }

    Capacity capacity() {
        return capacity;
    }

    /** The mean absolute error of one-step persistence over the scored steps, which MASE divides by. */
    double persistenceMae() {
        return persistenceErrors.getAverage();
    }

    /** The last forecasts at the horizons that are drawn. */
    Map<Integer, Deque<Drawn>> recent() {
        return recent;
    }

    /** One line for the user on what was scored and what was left out. Empty for a sensor's gusts and power, which go with its speeds. */
    public Optional<String> account() {
        var line = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: %,d steps of %s%s, scored after the first %,d",
                id,
                steps,
                settings.step(),
                kind == Kind.METER ? " of a meter" : kind == Kind.TOTAL ? " of a farm's total" : "",
                unscoredSteps));
        if (plan.looksAhead()) {
            line.append(" of the last 30% (" + Plan.LOOKS_AHEAD + ")");
        }
        if (measuredSteps < steps) {
            line.append(String.format(
                    Locale.ROOT, "; %,d whose power was not all measured are not scored", steps - measuredSteps));
        } else if (suspectSteps > 0) {
            line.append(String.format(Locale.ROOT, "; %,d with a suspect sensor are not scored", suspectSteps));
        }
        models.forEach(model -> model.standIns()
                .forEach((standIn, count) -> line.append(String.format(
                        Locale.ROOT,
                        "; %s made %,d of the scored forecasts, since %s was not fitted",
                        standIn,
                        count,
                        model.model()))));
        rejected.forEach((verdict, count) -> line.append(
                String.format(Locale.ROOT, "; %,d readings rejected because %s", count, verdict.explanation())));
        return kind == Kind.SPEED || kind.isPlant() ? Optional.of(line + ".") : Optional.empty();
    }

    /** Those of its id's schedules, which only one of the id's results has. */
    Optional<ScheduleScores> schedules() {
        return Optional.ofNullable(schedules);
    }

    /** The same for its alerts. */
    List<AlertScores> alerts() {
        return alerts;
    }

    void keep(ScheduleScores ofSchedules, List<AlertScores> ofAlerts) {
        schedules = ofSchedules;
        alerts = ofAlerts;
    }
}
