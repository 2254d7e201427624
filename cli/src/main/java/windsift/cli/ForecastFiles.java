package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.History;
import windsift.history.Track;
import windsift.output.AlertJoin;
import windsift.output.ForecastCsv;
import windsift.output.ForecastFile;
import windsift.output.Issue;
import windsift.targets.Target;
import windsift.wire.AlertRecords;
import windsift.wire.ScheduleCsv;

/** The files of {@code --out}, {@code --power-out}, {@code --schedule-out} and {@code --alerts-out}, any of which may be absent. */
final class ForecastFiles implements AutoCloseable {
    private final ForecastCsv ofSpeeds;
    private final ForecastCsv ofPowers;
    private final @Nullable ForecastFile speeds;
    private final @Nullable ForecastFile powers;
    private final @Nullable ForecastFile schedules;
    private final @Nullable ForecastFile alerts;

    ForecastFiles(
            @Nullable Path out,
            @Nullable Path powerOut,
            @Nullable Path scheduleOut,
            @Nullable Path alertsOut,
            ForecastCsv csv,
            List<Float> quantiles)
            throws IOException {
        ofSpeeds = csv;
        ofPowers = ForecastCsv.ofPlants(csv.models()).withAvailable(csv.showsAvailable());
        speeds = out == null ? null : new ForecastFile(out, ofSpeeds.header());
        powers = powerOut == null ? null : new ForecastFile(powerOut, ofPowers.header());
        schedules = scheduleOut == null ? null : new ForecastFile(scheduleOut, ScheduleCsv.header(quantiles));
        alerts = alertsOut == null ? null : new ForecastFile(alertsOut, AlertJoin.HEADER);
    }

    /** A layout with the columns that a history's gusts and power need. */
    static ForecastCsv widened(ForecastCsv csv, History history) {
        return csv.with(Target.GUST, history.tracks().stream().anyMatch(Track::hasGusts))
                .with(Target.POWER, history.tracks().stream().anyMatch(track -> track.hasPower() && !track.isMeter()));
    }

    boolean isEmpty() {
        return all().isEmpty();
    }

    void add(Issue issue) {
        boolean hasSpeed = issue.first().has(Target.SPEED);
        ForecastFile file = hasSpeed ? speeds : powers;
        if (file != null) {
            file.add(issue.first().id(), (hasSpeed ? ofSpeeds : ofPowers).rows(issue));
        }
    }

    boolean hasSchedules() {
        return schedules != null;
    }

    void addSchedule(String id, String rows) {
        if (schedules != null) {
            schedules.add(id, rows);
        }
    }

    boolean hasAlerts() {
        return alerts != null;
    }

    void addAlert(AlertJoin.Row row) {
        if (alerts != null) {
            alerts.add(AlertRecords.keyOf(row.alert()), row.csv());
        }
    }

    void finish() throws IOException {
        for (ForecastFile file : all()) {
            file.finish();
        }
    }

    @Override
    public void close() throws IOException {
        try (speeds;
                powers;
                schedules;
                alerts) {
            // Each that there is gets closed, whatever becomes of the others.
        }
    }

    private List<ForecastFile> all() {
        return Stream.of(speeds, powers, schedules, alerts)
                .filter(Objects::nonNull)
                .toList();
    }
}
