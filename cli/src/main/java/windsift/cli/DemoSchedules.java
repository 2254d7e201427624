package windsift.cli;

import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import windsift.avro.WindSchedule;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.forecast.Forecast;
import windsift.output.ForecastTable;
import windsift.step.StepLength;
import windsift.targets.Target;
import windsift.wire.ScheduleCsv;

/** Reads a demo's schedules back from their topic, tells of each plant's latest, and has them written. */
final class DemoSchedules implements AutoCloseable {
    private final Follower follower;
    private final Cluster cluster;
    private final Terminal terminal;
    private final StepLength length;
    private final ForecastFiles files;

    // The topics come in any order, so all is kept until the end, if a file is wanted.
    private final Map<String, NavigableMap<Instant, WindSchedule>> byId = new TreeMap<>();
    private final Map<String, Map<Long, Float>> measuredKw = new HashMap<>();

    DemoSchedules(Cluster cluster, Terminal terminal, StepLength length, ForecastFiles files) {
        this.cluster = cluster;
        this.terminal = terminal;
        this.length = length;
        this.files = files;
        follower = new Follower(cluster, cluster.schedulesTopic(), true);
    }

    void add(Forecast forecast) {
        if (files.hasSchedules() && forecast.has(Target.POWER)) {
            measuredKw
                    .computeIfAbsent(forecast.id(), absent -> new HashMap<>())
                    .put(length.indexOf(forecast.cutoff()), forecast.measured().of(Target.POWER));
        }
    }

    /** Reads all that has been committed, and returns how many that was. */
    long read() {
        long count = 0;
        Map<String, WindSchedule> latest = new TreeMap<>();
        for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); terminal.throwIfStopped()) {
            for (var it : follower.decoded(cluster.records().schedules().deserializer(), terminal::note)) {
                count++;
                String id = it.value().getId().toString();
                latest.put(id, it.value());
                if (files.hasSchedules()) {
                    byId.computeIfAbsent(id, absent -> new TreeMap<>())
                            .put(it.value().getGate(), it.value());
                }
            }
        }
        latest.values()
                .forEach(it -> terminal.note(String.format(
                        Locale.ROOT,
                        "The schedule of %s for %s has %,.1f MWh.",
                        ForecastTable.printable(it.getId().toString()),
                        it.getDay(),
                        it.getPeriods().stream()
                                .mapToDouble(period -> ScheduleCsv.Unit.MWH.of(period.getExpected(), period))
                                .sum())));
        return count;
    }

    /** Hands the files what it has read. */
    void finish() {
        byId.forEach((id, all) -> all.values()
                .forEach(it -> files.addSchedule(
                        id,
                        ScheduleCsv.USUAL.rows(
                                it,
                                period -> ScheduleCsv.deliveredIn(
                                        period.getStart(),
                                        period.getEnd(),
                                        measuredKw.getOrDefault(id, Map.of()),
                                        length)))));
        byId.clear();
    }

    @Override
    public void close() {
        follower.close();
    }
}
