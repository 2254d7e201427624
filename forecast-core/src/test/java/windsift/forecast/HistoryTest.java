package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import windsift.fixtures.Runs;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.journal.Archive;
import windsift.step.Reading;
import windsift.weather.Run;

/** An id keeps every closed step and every run. */
class HistoryTest {
    private static final Settings SETTINGS = Winds.small("persistence").with("checkpoint", "1024");
    private static final double[] SPEEDS = Winds.speeds(7000, 3);
    private static final List<Reading> READINGS = Winds.readings(SPEEDS);

    private static Archive archiveOf(Mast mast) {
        return SensorForecaster.archiveIn(mast.storage, SETTINGS, part -> {
            throw new AssertionError(part);
        });
    }

    private static List<Float> speedsOf(Mast mast) {
        return archiveOf(mast)
                .stepsFrom(Long.MIN_VALUE)
                .map(entry -> entry.step().speed())
                .toList();
    }

    private static List<Float> speeds(int from, int until) {
        return IntStream.range(from, until).mapToObj(i -> (float) SPEEDS[i]).toList();
    }

    @Test
    void liveStepsAndOlderHistoryAreAllKeptWithTheirRunsAndTheLiveOnesStand() {
        List<Run> runs = Runs.imperfect(SPEEDS);
        Mast mast = Mast.after(SETTINGS, READINGS.subList(6900, 7000));
        List<Reading> history = new ArrayList<>(READINGS);
        history.set(6950, new Reading(Winds.at(6950), SPEEDS[6950] + 1, 0, 600));

        for (int replay = 0; replay < 2; replay++) {
            mast.runs.addAll(runs);
            mast.teach(history);
        }

        assertThat(speedsOf(mast)).isEqualTo(speeds(0, 7000));
        assertThat(archiveOf(mast).runsFrom(Long.MIN_VALUE).map(Run::issued))
                .containsExactlyElementsOf(runs.stream().map(Run::issued).toList());
        SensorForecaster.erase(mast.storage);
        assertThat(mast.storage.values).isEmpty();
    }

    @Test
    void onlyItsRetentionRemovesStepsAndTheRunsBeforeThem() {
        var mast = new Mast(SETTINGS.with("step", "1h").with("history.retention", "60d"));
        IntStream.range(0, 5000).forEach(hour -> {
            mast.runs.add(Runs.hourly(Winds.at(6L * hour), 5, 6));
            mast.send(new Reading(Winds.at(6L * hour), SPEEDS[hour], 0, 3600), Winds.NOW);
        });

        List<Float> kept = speedsOf(mast.flush());
        Instant firstRun = archiveOf(mast)
                .runsFrom(Long.MIN_VALUE)
                .findFirst()
                .orElseThrow()
                .issued();

        assertThat(kept).hasSizeBetween(60 * 24, 60 * 24 + 512).isEqualTo(speeds(5000 - kept.size(), 5000));
        assertThat(firstRun)
                .isBetween(Winds.at(6L * (5000 - kept.size() - 51 * 24)), Winds.at(6L * (5000 - kept.size())));
    }

    @Test
    void aTurbineWithManyReadingsAStepNeedsUnderTwoMegabytesAYear() {
        List<Reading> turbine = Turbines.readings("t", 5 * 1024, 0);
        Mast mast = Mast.after(SETTINGS.with("step", "50m"), turbine);

        long bytes = mast.storage.values.entrySet().stream()
                .filter(value -> value.getKey().contains("archive/steps#"))
                .mapToLong(value -> value.getValue().length)
                .sum();

        assertThat(bytes * 52_560 / 1024).isBetween(500_000L, 2_000_000L);
    }
}
