package windsift.backtest;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import windsift.forecast.Settings;
import windsift.output.TargetForecast;
import windsift.output.TargetIssue;
import windsift.score.Scores;

/** How the models did on one id's gusts or power. */
public final class TargetResult {

    /** What is scored. */
    enum Kind {
        GUSTS("Gusts", "sensors"),
        TURBINE("Power", "turbines"),
        METER("Power", "meters"),
        TOTAL("Total power", "farms");

        final String title;
        final String plural;

        Kind(String title, String plural) {
            this.title = title;
            this.plural = plural;
        }

        boolean isPower() {
            return this != GUSTS;
        }
    }

    /** What a power's errors are measured against, in kW. */
    record Capacity(double kilowatts, boolean isStated) {}

    private final String id;
    private final Kind kind;
    private final Settings settings;
    private final long unscoredSteps;
    private final List<List<Scores>> byModel;
    private final int drawnHorizon;
    private final LastForecasts<TargetForecast.Point> recent = new LastForecasts<>();
    private Capacity capacity;
    private long steps;
    private long measuredSteps;

    /** A capacity that is NaN is not stated, and the highest reading stands in for it. */
    TargetResult(String id, Kind kind, Settings settings, Plan plan, long unscoredSteps, double capacityKw) {
        drawnHorizon = Math.min(
                settings.horizon(), plan.horizons().stream().findFirst().orElse(1));
        this.id = id;
        this.kind = kind;
        this.settings = settings;
        this.unscoredSteps = unscoredSteps;
        capacity = Double.isNaN(capacityKw) ? new Capacity(0, false) : new Capacity(capacityKw, true);
        byModel = Stream.generate(() ->
                        Stream.generate(Scores::new).limit(settings.horizon()).toList())
                .limit(plan.models().size())
                .toList();
    }

    void add(TargetIssue issue) {
        recent.add(issue.first().points().get(drawnHorizon - 1), issue.outcomes()[drawnHorizon - 1]);
        steps++;
        float last = issue.first().measured();
        if (Float.isNaN(last)) {
            return;
        }
        measuredSteps++;
        if (!capacity.isStated() && last > capacity.kilowatts()) {
            capacity = new Capacity(last, false);
        }
        if (steps > unscoredSteps && !issue.first().isSuspect()) {
            for (int model = 0; model < byModel.size(); model++) {
                score(model, issue, last);
            }
        }
    }

    /** Takes the sum of a farm's members' capacities, unless its own is stated. */
    void addUpCapacity(List<TargetResult> members) {
        if (!capacity.isStated()) {
            capacity = new Capacity(
                    members.stream()
                            .mapToDouble(member -> member.capacity.kilowatts())
                            .sum(),
                    members.stream().allMatch(member -> member.capacity.isStated()));
        }
    }

    public String id() {
        return id;
    }

    /** The scores of a model, by its place in the plan, in m/s or kW. */
    public Scores at(int model, int horizon) {
        return byModel.get(model).get(horizon - 1);
    }

    /** One line for the user on what was scored. Empty for a sensor's gusts and power, which go with its speeds. */
    public Optional<String> account() {
        return kind == Kind.GUSTS || kind == Kind.TURBINE
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%s: %,d steps of %s of a %s, scored after the first %,d%s.",
                        id,
                        steps,
                        settings.step(),
                        kind == Kind.METER ? "meter" : "farm's total",
                        unscoredSteps,
                        measuredSteps == steps
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        "; %,d whose power was not all measured are not scored",
                                        steps - measuredSteps)));
    }

    long steps() {
        return steps;
    }

    Kind kind() {
        return kind;
    }

    Settings settings() {
        return settings;
    }

    Capacity capacity() {
        return capacity;
    }

    boolean hasForecasts() {
        return steps > 0;
    }

    boolean hasMeasurements() {
        return measuredSteps > 0;
    }

    /** The first model's, at the plan's first horizon. */
    LastForecasts<TargetForecast.Point> recent() {
        return recent;
    }

    private void score(int model, TargetIssue issue, float last) {
        for (int i = 0; i < issue.outcomes().length; i++) {
            TargetForecast.Point point = issue.byModel().get(model).points().get(i);
            if (!Float.isNaN(issue.outcomes()[i])) {
                at(model, i + 1).add(last, point.expected(), point.quantiles(), issue.outcomes()[i]);
            }
        }
    }
}
