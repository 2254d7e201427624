package windsift.output;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;
import windsift.wire.Csv;

/** Readings as the CSV that {@code convert} prints: in UTC and m/s. */
public final class ReadingCsv {

    // Quoting an id again for each of millions of rows would take longer than the rest of the row.
    private final Map<CharSequence, String> cellById = new HashMap<>();

    private final boolean hasGusts;
    private final boolean hasPower;
    private final boolean hasSetpoints;

    public ReadingCsv(boolean hasGusts, boolean hasPower, boolean hasSetpoints) {
        this.hasSetpoints = hasSetpoints;
        this.hasGusts = hasGusts;
        this.hasPower = hasPower;
    }

    public String header() {
        return "sensor_id,timestamp,wind_speed,wind_direction" + (hasGusts ? ",wind_gust" : "")
                + (hasPower ? ",power_kw" : "") + (hasSetpoints ? ",power_limit_kw" : "") + "\n";
    }

    public void appendRow(StringBuilder text, WindReading reading) {
        text.append(cellById.computeIfAbsent(reading.getSensorId(), id -> Csv.text(id.toString())));
        text.append(',').append(reading.getTimestamp());
        text.append(',').append(plain(reading.getWindSpeed()));
        text.append(',').append(plain(reading.getWindDirection()));
        if (hasGusts) {
            text.append(',').append(plain(reading.getWindGust()));
        }
        if (hasPower) {
            text.append(',').append(plain(reading.getPowerKw()));
        }
        if (hasSetpoints) {
            text.append(',').append(plain(reading.getPowerLimitKw()));
        }
        text.append('\n');
    }

    /** The shortest form that reads back the same, without an exponent. */
    static String plain(@Nullable Double value) {
        return value == null
                ? ""
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
