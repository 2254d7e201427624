package windsift.history;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import windsift.history.RowFile.Row;
import windsift.wire.SensorIds;

/** Sorts readings by sensor and time, and keeps one for each time. */
final class RowSorter implements Closeable {
    static final int MOST_SENSORS = 100_000;

    private final SpillingSorter<Row> sorter;
    private final Map<String, SensorSources> sources = new HashMap<>();
    private final List<SensorSources> inPresentTable = new ArrayList<>();
    private ZoneId calendarZone = ZoneOffset.UTC;
    private long repeats;

    RowSorter(int batchRows) throws IOException {
        sorter = new SpillingSorter<>(RowFile.CODEC, Comparator.comparingLong(Row::millis), batchRows);
    }

    void add(String id, Row row) throws IOException, BrokenRow {
        SensorSources known = sources.get(id);
        if (known == null) {
            Optional<String> flaw = SensorIds.flawIn(id);
            if (flaw.isPresent()) {
                throw new BrokenRow("its sensor id " + flaw.get());
            }
            if (sorter.ids().size() == MOST_SENSORS) {
                throw new HistoryException("is over the limit of " + MOST_SENSORS
                        + " sensors. If that column names none, add --sensor-column none.");
            }
            known = new SensorSources(calendarZone);
            sources.put(id, known);
        }
        if (known.add(row.millis())) {
            inPresentTable.add(known);
        }
        sorter.add(id, row);
    }

    /** Sets the zone in which the days of the sensors that are new from now on begin. */
    void useCalendar(ZoneId zone) {
        calendarZone = zone;
    }

    /** Ends the rows of one file or sheet, under however many headers they were. */
    void endTable() {
        inPresentTable.forEach(SensorSources::endTable);
        inPresentTable.clear();
    }

    /**
     * Writes each sensor's rows in time order, and returns a track for each. Of several rows for one time, the first
     * that has a speed is kept.
     */
    List<Track> finish(RowFile into, Consumer<String> notes, ReadOptions options) throws IOException {
        List<Track> tracks = new ArrayList<>();
        var conflicts = new Conflicts(options);
        for (var sensor : new TreeMap<>(sources).entrySet()) {
            tracks.add(write(sensor.getKey(), sensor.getValue(), into, conflicts));
        }
        into.flush();
        conflicts.report(notes);
        if (repeats > 0) {
            notes.accept(String.format(Locale.ROOT, "%,d repeated rows were dropped.", repeats));
        }
        return tracks;
    }

    private Track write(String id, SensorSources from, RowFile into, Conflicts conflicts) throws IOException {
        Iterator<Row> rows = sorter.sorted(id);
        var spacing = new Spacing();
        var calendar = new DataCalendar(from.zone());
        var content = Track.Content.NONE;
        long start = into.size();
        long count = 1;
        Row kept = rows.next();
        for (; rows.hasNext(); count++) {
            Row row = rows.next();
            if (row.millis() != kept.millis()) {
                spacing.add(row.millis() - kept.millis());
                calendar.add(kept.millis(), row.millis());
                into.append(kept);
                content = content.with(kept);
                kept = row;
            } else if (kept.contradicts(row)) {
                conflicts.add(id, kept, row, from);
            } else {
                repeats += kept.complements(row) ? 0 : 1;
                kept = kept.completedBy(row);
            }
        }
        into.append(kept);
        conflicts.endSensor(id, count);
        return new Track(
                id,
                into,
                start,
                into.size(),
                Instant.ofEpochMilli(kept.millis()),
                spacing,
                calendar,
                content.with(kept));
    }

    @Override
    public void close() throws IOException {
        sorter.close();
    }
}
