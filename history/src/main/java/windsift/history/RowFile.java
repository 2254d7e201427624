package windsift.history;

import java.io.IOException;

/** A temporary file of readings. */
final class RowFile extends SpillFile<RowFile.Row> {
    /** A missing value is NaN. */
    record Row(long millis, double speed, double direction, double gust, double powerKw, double limitKw) {
        /** Whether another row for the same time gives another speed, or for a meter another power. */
        boolean contradicts(Row other) {
            return Math.abs(speed - other.speed) > 0
                    || (Double.isNaN(speed + other.speed) && Math.abs(powerKw - other.powerKw) > 0);
        }

        /** This row with what only another has, as when a turbine's wind and power come in two files. */
        Row completedBy(Row other) {
            Row wind = Double.isNaN(speed) ? other : this;
            return new Row(
                    millis,
                    wind.speed,
                    wind.direction,
                    Double.isNaN(gust) ? other.gust : gust,
                    Double.isNaN(powerKw) ? other.powerKw : powerKw,
                    Double.isNaN(limitKw) ? other.limitKw : limitKw);
        }

        /** Whether one of the two has only the wind, and the other only the power. */
        boolean complements(Row other) {
            return Double.isNaN(speed) != Double.isNaN(other.speed)
                    && Double.isNaN(powerKw) != Double.isNaN(other.powerKw)
                    && Double.isNaN(speed) != Double.isNaN(powerKw);
        }
    }

    static final Codec<Row> CODEC = new Codec<>(
            Long.BYTES + 5 * Double.BYTES,
            (row, bytes) -> bytes.putLong(row.millis())
                    .putDouble(row.speed())
                    .putDouble(row.direction())
                    .putDouble(row.gust())
                    .putDouble(row.powerKw())
                    .putDouble(row.limitKw()),
            bytes -> new Row(
                    bytes.getLong(),
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getDouble()));

    RowFile() throws IOException {
        super(CODEC);
    }
}
