package windsift.backtest;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** All that a backtest has scored, by its kind. Speeds are in the order of their tracks, and the rest in that of their ids. */
public record Results(List<SeriesResult> all) {
    List<ScheduleScores> schedules() {
        return all.stream().flatMap(one -> one.schedules().stream()).toList();
    }

    List<AlertScores> alerts() {
        return all.stream().flatMap(one -> one.alerts().stream()).toList();
    }

    public List<SeriesResult> of(Kind kind) {
        return all.stream().filter(one -> one.kind() == kind).toList();
    }

    /** Whether any schedule was scored. */
    public boolean hasSchedules() {
        return !ScheduleTables.of(this).isEmpty();
    }

    public long mostSteps() {
        return all.stream().mapToLong(SeriesResult::steps).max().orElse(0);
    }

    public boolean hasScores() {
        return all.stream().anyMatch(one -> one.scoredSteps() > 0);
    }

    /** What to tell the user if some series are too short to judge a model by, or have few forecasts scored. */
    public List<String> warnings() {
        return Stream.concat(ShortSeries.warningFor(this).stream(), ShortSeries.warningOfFewScores(this).stream())
                .toList();
    }

    /** The period scored, in a sentence; empty if nothing was. */
    Optional<String> period() {
        List<Instant> ends =
                all.stream().flatMap(one -> one.scoredEnds().stream()).sorted().toList();
        return ends.stream()
                .findFirst()
                .map(first -> "Scored are the forecasts from the step of " + first + " to that of "
                        + ends.get(ends.size() - 1) + ".");
    }
}
