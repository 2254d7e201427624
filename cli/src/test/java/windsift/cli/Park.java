package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import windsift.avro.WindReading;
import windsift.feed.SimulatedFarm;
import windsift.output.ReadingCsv;
import windsift.step.StepLength;

/**
 * The files of a simulated farm and its surroundings. Of its four members one has an outage, one starts late, and one is
 * a meter. Another sensor and another meter are in no farm.
 */
record Park(Path history, Path farms, Path runs) {
    static final String ID = "park";
    static final List<String> MEMBERS = List.of("park-1", "park-2", "park-3", "park-4");

    static Park write(Path folder, int steps) throws IOException {
        StepLength step = StepLength.parse("10m");
        var simulated = new SimulatedFarm(ID, 6, step);
        var csv = new ReadingCsv(true, true, false);
        var text = new StringBuilder(csv.header());
        for (int i = 0; i < steps; i++) {
            for (WindReading reading : simulated.readings(step.indexOf(Run.timeOf(i)))) {
                String id = reading.getSensorId().toString();
                if (id.matches("park-[46]")) {
                    reading = new WindReading(
                            id, reading.getTimestamp(), null, null, null, null, reading.getPowerKw(), null);
                }
                if (!(id.equals("park-2") && i >= 100 && i < 125) && !(id.equals("park-3") && i < 20)) {
                    csv.appendRow(text, reading);
                }
            }
        }
        return new Park(
                Files.writeString(folder.resolve("park.csv"), text),
                Files.writeString(
                        folder.resolve("farms.csv"),
                        MEMBERS.stream()
                                .map(id -> ID + "," + id + "\n")
                                .collect(Collectors.joining("", "farm_id,sensor_id\n", ""))),
                Run.weather(folder, List.of(ID), steps));
    }

    /** These files with only some of the readings and runs, by their cells. */
    Park keeping(Predicate<String[]> readings, Predicate<String[]> weather) throws IOException {
        return new Park(rowsOf(history, readings), farms, rowsOf(runs, weather));
    }

    private static Path rowsOf(Path file, Predicate<String[]> isKept) throws IOException {
        List<String> lines = Files.readAllLines(file);
        lines.subList(1, lines.size()).removeIf(line -> !isKept.test(line.split(",", -1)));
        return Files.write(Files.createTempFile(file.getParent(), "part", ".csv"), lines);
    }

    /** The arguments of a command that reads files. */
    List<Object> arguments() {
        return List.of(history, "--farms", farms, "--weather", runs, "--weather-delay", "0h");
    }
}
