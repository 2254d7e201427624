package windsift.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import windsift.benchmarks.Contender.Load;

/**
 * Compares what a step costs for a lone sensor and for a farm's member, on 200 warm sensors. The arguments are the model,
 * and {@code turbines} if the sensors are to report gusts and power too.
 */
public final class FarmCost {
    private static final int SENSORS = 200;
    private static final int SMALL_FARM = 20;

    /** Together the turns cover one retraining. */
    private static final int TURNS = 6;

    private static final int ROUNDS_A_TURN = 48;

    private FarmCost() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String model = arguments.length > 0 ? arguments[0] : "auto";
        boolean areTurbines = List.of(arguments).contains("turbines");
        try (var alone = new Contender(Testbed.THIS_BUILD, new Load(SENSORS, model, Contender.ALONE, areTurbines));
                var small = new Contender(Testbed.THIS_BUILD, new Load(SENSORS, model, SMALL_FARM, areTurbines));
                var large = new Contender(Testbed.THIS_BUILD, new Load(SENSORS, model, SENSORS, areTurbines))) {
            List<Contender> all = List.of(alone, small, large);
            for (int turn = 0; turn < TURNS; turn++) {
                all.forEach(one -> one.takeTurn(ROUNDS_A_TURN));
            }
            for (Contender one : all) {
                System.out.printf(
                        Locale.ROOT,
                        "%s, %s: %.2f processor ms a step, which is %.2f of a lone sensor's; changelog %.1f KB a step%n",
                        model,
                        one == alone ? "alone" : "in a farm of " + (one == small ? SMALL_FARM : SENSORS),
                        one.processorMillis(),
                        one.processorMillis() / alone.processorMillis(),
                        one.changelogKilobytes());
            }
        }
    }
}
