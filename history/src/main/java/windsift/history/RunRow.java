package windsift.history;

import java.time.Instant;
import java.util.Comparator;
import windsift.weather.Run;

/** One value of a weather run, as it is sorted and kept on disk, with the number of its table. A missing speed or direction is NaN. */
record RunRow(long issuedMillis, long validMillis, double speed, double direction, int table) {
    static final Comparator<RunRow> ORDER =
            Comparator.comparingLong(RunRow::issuedMillis).thenComparingLong(RunRow::validMillis);

    static final SpillFile.Codec<RunRow> CODEC = new SpillFile.Codec<>(
            2 * Long.BYTES + 2 * Double.BYTES + Integer.BYTES,
            (row, bytes) -> bytes.putLong(row.issuedMillis())
                    .putLong(row.validMillis())
                    .putDouble(row.speed())
                    .putDouble(row.direction())
                    .putInt(row.table()),
            bytes ->
                    new RunRow(bytes.getLong(), bytes.getLong(), bytes.getDouble(), bytes.getDouble(), bytes.getInt()));

    Run.Value value() {
        return new Run.Value(Instant.ofEpochMilli(validMillis), speed, direction);
    }
}
