package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The files of a portfolio that bids: a farm of two turbines and a meter, and a lone turbine, in hours up to some time. */
record Bids(Path folder, Instant end, int hours) {
    private static final List<String> IDS = List.of("a", "b", "meter", "lone");

    private static double wind(int site, int hour) {
        return 8 + 3 * Math.sin((hour - site) / 7.0) + 2 * Math.sin(hour * hour / 9000.0);
    }

    Instant timeOf(int hour) {
        return end.minus(Duration.ofHours(hours - hour));
    }

    /** The runs go on for a day after the readings. From then on, the farm is capped to 300 kW. */
    List<Object> files() throws IOException {
        var random = new Random(1);
        var readings = new StringBuilder("sensor_id,timestamp,wind_speed,power_kw\n");
        var runs = new StringBuilder("sensor_id,source,issued,valid,wind_speed\n");
        for (int hour = 0; hour < hours; hour++) {
            for (int site = 0; site < IDS.size(); site++) {
                double speed = wind(site, hour) + 0.5 * random.nextGaussian();
                readings.append(String.format(
                        Locale.ROOT,
                        "%s,%s,%s,%.1f%n",
                        IDS.get(site),
                        timeOf(hour),
                        site == 2 ? "" : Math.round(100 * speed) / 100.0,
                        10 * speed * speed));
            }
        }
        for (int issued = 0; issued <= hours + 24; issued += 12) {
            for (String series : List.of("park,icon", "park,gfs", "lone,icon")) {
                for (int hour = issued - 1; hour < issued + 72; hour++) {
                    runs.append(String.format(
                            Locale.ROOT,
                            "%s,%s,%s,%.2f%n",
                            series,
                            timeOf(issued),
                            timeOf(hour),
                            Math.abs(wind(1, hour) + random.nextGaussian())));
                }
            }
        }
        String limits = "sensor_id,issued,from,to,max_kw\npark,%s,%s,%s,300\n"
                .formatted(timeOf(hours + 2), timeOf(hours + 24), timeOf(hours + 96));
        return List.of(
                write("readings.csv", readings),
                "--weather",
                write("runs.csv", runs),
                "--limits",
                write("limits.csv", limits));
    }

    List<Object> settings(String gate) throws IOException {
        Path farms = write(
                "farms.csv",
                "farm_id,sensor_id,capacity_kw\npark,a,2200\npark,b,2200\npark,meter,2200\nall,park,\n,lone,2200\n");
        return List.of(
                "--model",
                "light",
                "--step",
                "1h",
                "--horizon",
                "2",
                "--farms",
                farms,
                "--gate",
                gate,
                "--period",
                "30m");
    }

    private Path write(String name, CharSequence text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
