package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * Two farms in a portfolio, as files. North has four turbines of 2 MW and a grid meter that sees 4% less; south has two meters.
 *
 * @param power gives what a member delivers at a step, from what it could; NaN if it is silent
 */
record Estate(Path folder, int steps, Dispatch power) {
    static final List<String> NORTH = List.of("n1", "n2", "n3", "n4");
    static final String FARMS =
            "farm_id,sensor_id,capacity_kw,from|north,n1,2000|north,n2,2000|north,n3,2000|north,n4,2000|south,s1,2000|south,s2,2000|all,north|all,south";

    interface Dispatch {
        double of(String id, int step, double freeKw);
    }

    /** The readings, with the grid meter under some id, or under none if that is empty. */
    Path readings(String gridId) throws IOException {
        var random = new Random(5);
        var text = new StringBuilder("sensor_id,timestamp,wind_speed,power_kw\n");
        double[] winds = {9, 9};
        for (int step = 0; step < steps; step++) {
            Arrays.setAll(winds, i -> 9 + 0.97 * (winds[i] - 9) + 0.4 * random.nextGaussian());
            double north = 0;
            for (String id : List.of("n1", "n2", "n3", "n4", "s1", "s2")) {
                boolean isNorth = NORTH.contains(id);
                double speed = Math.max(0, winds[isNorth ? 0 : 1] + 0.3 * random.nextGaussian());
                double x = Math.max(0, Math.min(1, (speed - 3) / 10));
                double kilowatts = power.of(id, step, 2000 * x * x * (3 - 2 * x));
                north += isNorth ? kilowatts : 0;
                text.append(
                        Double.isNaN(kilowatts)
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        "%s,%s,%s,%.1f%n",
                                        id,
                                        Run.timeOf(step),
                                        isNorth ? Math.rint(100 * speed) / 100 : "",
                                        kilowatts));
            }
            text.append(
                    gridId.isEmpty()
                            ? ""
                            : String.format(Locale.ROOT, "%s,%s,,%.1f%n", gridId, Run.timeOf(step), 0.96 * north));
        }
        return Files.writeString(folder.resolve("estate.csv"), text);
    }

    /** A file whose lines are parted by bars, and in which {@code @12} stands for the time of step 12. */
    Path file(String name, String lines) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                Pattern.compile("@(\\d+)")
                                .matcher(lines.replace('|', '\n'))
                                .replaceAll(step -> Run.timeOf(Integer.parseInt(step.group(1)))
                                        .toString())
                        + "\n");
    }
}
