package windsift.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import windsift.step.Reading;

/** A measured series with a reading for every period. A missing one has a speed of NaN. */
record Measured(String id, Duration period, List<Reading> readings) {
    /** Reads a file with the columns that {@code windsift convert} writes, and a row for every period. */
    static Measured read(Path file) throws IOException {
        List<List<String>> rows = Files.readAllLines(file).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        List<String> header = rows.get(0);
        int time = header.indexOf("timestamp");
        Duration period = Duration.between(
                Instant.parse(rows.get(1).get(time)), Instant.parse(rows.get(2).get(time)));
        return new Measured(
                file.getFileName().toString().replace(".csv", ""),
                period,
                rows.stream()
                        .skip(1)
                        .map(row -> new Reading(
                                Instant.parse(row.get(time)),
                                number(row, header.indexOf("wind_speed")),
                                number(row, header.indexOf("wind_direction")),
                                (double) period.toSeconds(),
                                false,
                                Double.NaN,
                                number(row, header.indexOf("power_kw")),
                                Double.NaN))
                        .toList());
    }

    /** One reading of each longer period, as buoys and airports report. */
    Measured sampledEvery(Duration longer) {
        long ratio = longer.dividedBy(period);
        return new Measured(
                id,
                longer,
                IntStream.iterate(0, i -> i < readings.size(), i -> i + (int) ratio)
                        .mapToObj(readings::get)
                        .map(it -> new Reading(it.time(), it.speed(), it.direction(), 0))
                        .toList());
    }

    int steps(Duration step) {
        return (int) (readings.size() / step.dividedBy(period));
    }

    /** The readings that were made in some of its steps. */
    List<Reading> part(Duration step, int from, int count) {
        int ratio = (int) step.dividedBy(period);
        return readings.subList(from * ratio, Math.min(readings.size(), (from + count) * ratio)).stream()
                .filter(reading -> !Double.isNaN(reading.speed()))
                .toList();
    }

    private static double number(List<String> row, int column) {
        return column < 0 || row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column));
    }
}
