package windsift.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import windsift.benchmarks.Contender.Load;

/**
 * Compares what a step costs in this build and in a released one, on 100 warm sensors. The arguments are the released
 * build's folder, and the models. With {@code farm} among them, the sensors are turbines in farms of 20. A number is of their weather sources.
 */
public final class Cost {
    private static final int SENSORS = 100;
    /** Every sensor retrains once in so many steps. */
    private static final int RETRAINING_STEPS = 288;

    private static final int TURNS = 12;

    private Cost() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        boolean inFarms = List.of(arguments).contains("farm");
        int sources = Arrays.stream(arguments)
                .filter(word -> word.matches("\\d+"))
                .mapToInt(Integer::parseInt)
                .sum();
        List<String> models = Arrays.stream(arguments)
                .skip(1)
                .filter(word -> !word.matches("farm|\\d+"))
                .toList();
        for (String model : models.isEmpty() ? List.of("auto", "light") : models) {
            var load = new Load(SENSORS, model, inFarms ? 20 : Contender.ALONE, inFarms, sources);
            // A turn of the fast model needs more steps, or its start and end would weigh too much.
            int rounds = (model.equals("light") && !inFarms ? 5 : 1) * RETRAINING_STEPS / TURNS;
            try (var released = new Contender(Path.of(arguments[0]), load);
                    var current = new Contender(Testbed.THIS_BUILD, load)) {
                for (int turn = 0; turn < TURNS; turn++) {
                    released.takeTurn(rounds);
                    current.takeTurn(rounds);
                }
                report(model + ", processor ms a step", current.processorMillis(), released.processorMillis());
                report(model + ", changelog KB a step", current.changelogKilobytes(), released.changelogKilobytes());
            }
        }
    }

    private static void report(String name, double current, double released) {
        System.out.printf(
                Locale.ROOT,
                "%s: %.2f, which is %.2f of the released %.2f%n",
                name,
                current,
                current / released,
                released);
    }
}
