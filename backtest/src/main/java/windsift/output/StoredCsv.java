package windsift.output;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;
import windsift.plant.Limit;
import windsift.step.Stamps;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.weather.Run;
import windsift.wire.Csv;

/** Stored steps, runs and limits as the files that {@code backtest} and {@code replay} read. */
public final class StoredCsv {
    public static final String RUNS_HEADER = "sensor_id,issued,valid,wind_speed,wind_direction,source,height\n";

    public static final String LIMITS_HEADER = "sensor_id,issued,from,to,max_kw,kind\n";

    private StoredCsv() {}

    /** A step as the one reading that would give it, stamped as its sensor stamps. */
    public static WindReading readingOf(String id, Step step, StepLength length, Stamps stamps) {
        Instant time = length.startOf(step.index() + (stamps.markEnd() ? 1 : 0)).plus(stamps.ahead());
        // The direction comes from two floats, whose last digits are noise.
        double direction = Math.rint(100 * step.direction()) / 100 % 360;
        return WindReading.newBuilder()
                .setSensorId(id)
                .setTimestamp(time)
                .setWindSpeed(shortest(step.speed()))
                .setWindDirection(Double.isNaN(direction) ? null : direction)
                .setWindGust(shortest(step.gust()))
                .setPowerKw(shortest(step.powerKw()))
                .setPowerLimitKw(shortest(step.limitKw()))
                .build();
    }

    public static String rowsOf(String id, Run run) {
        var text = new StringBuilder();
        String start = Csv.text(id) + "," + run.issued() + ",";
        for (Run.Value value : run.values()) {
            text.append(start).append(value.valid());
            text.append(',').append(ReadingCsv.plain(shortest((float) value.speed())));
            text.append(',').append(ReadingCsv.plain(shortest((float) value.direction())));
            text.append(',')
                    .append(Csv.text(run.source().name()))
                    .append(',')
                    .append(run.source().height())
                    .append('\n');
        }
        return text.toString();
    }

    public static String rowOf(Limit limit) {
        String max = limit.maxKw() == Limit.LIFTED ? "" : ReadingCsv.plain(shortest((float) limit.maxKw()));
        return String.join(
                        ",",
                        Csv.text(limit.id()),
                        limit.issued().toString(),
                        limit.from().toString(),
                        limit.to().toString(),
                        max,
                        limit.kind().word())
                + "\n";
    }

    /** The decimal that a float was most likely made from: 5.1, and not 5.099999904632568. */
    private static @Nullable Double shortest(float value) {
        return Float.isNaN(value) ? null : Double.valueOf(Float.toString(value));
    }
}
