package windsift.backtest;

import java.util.List;
import java.util.Optional;

/** All that a backtest has scored, by its kind. Speeds are in the order of their tracks, and the rest in that of their ids. */
public record Results(List<SeriesResult> all) {
    List<ScheduleScores> schedules() {
        return all.stream().flatMap(one -> one.schedules().stream()).toList();
    }

    public List<SeriesResult> of(Kind kind) {
        return all.stream().filter(one -> one.kind() == kind).toList();
    }

    /** Whether any schedule was scored. */
    public boolean hasSchedules() {
        return !ScheduleTables.of(this).isEmpty();
    }

    /** What to tell the user if some series are too short to judge a model by. */
    public Optional<String> shortDataWarning() {
        return ShortSeries.warningFor(this);
    }
}
