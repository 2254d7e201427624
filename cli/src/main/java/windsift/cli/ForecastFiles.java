package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import windsift.history.History;
import windsift.history.Track;
import windsift.output.ForecastCsv;
import windsift.output.ForecastFile;
import windsift.output.Issue;
import windsift.targets.Target;

/** The files of {@code --out} and {@code --power-out}, either of which may be absent. */
final class ForecastFiles implements AutoCloseable {
    private final @Nullable ForecastFile speeds;
    private final @Nullable ForecastFile powers;

    ForecastFiles(@Nullable Path out, @Nullable Path powerOut, ForecastCsv csv) throws IOException {
        speeds = out == null ? null : new ForecastFile(out, csv);
        powers = powerOut == null
                ? null
                : new ForecastFile(powerOut, ForecastCsv.ofPlants(csv.models()).withAvailable(csv.showsAvailable()));
    }

    /** A layout with the columns that a history's gusts and power need. */
    static ForecastCsv widened(ForecastCsv csv, History history) {
        return csv.with(Target.GUST, history.tracks().stream().anyMatch(Track::hasGusts))
                .with(Target.POWER, history.tracks().stream().anyMatch(track -> track.hasPower() && !track.isMeter()));
    }

    boolean isEmpty() {
        return speeds == null && powers == null;
    }

    void add(Issue issue) {
        ForecastFile file = issue.first().has(Target.SPEED) ? speeds : powers;
        if (file != null) {
            file.add(issue);
        }
    }

    void finish() throws IOException {
        if (speeds != null) {
            speeds.finish();
        }
        if (powers != null) {
            powers.finish();
        }
    }

    @Override
    public void close() throws IOException {
        try {
            if (speeds != null) {
                speeds.close();
            }
        } finally {
            if (powers != null) {
                powers.close();
            }
        }
    }
}
