package windsift.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import windsift.benchmarks.Testbed.Pace;

/** Measures how long a fleet takes to come back from its changelogs alone. The arguments are the number of sensors and, if they are to be turbines, their age in steps. */
public final class Restore {
    private Restore() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int sensors = Integer.parseInt(arguments[0]);
        boolean hasAge = arguments.length > 1;
        try (var testbed =
                new Testbed(Testbed.THIS_BUILD, sensors, hasAge ? Contender::asTurbine : UnaryOperator.identity())) {
            testbed.warm(hasAge ? Integer.parseInt(arguments[1]) : Testbed.WARM_STEPS, List.of());
            try (Command forecaster = testbed.startForecaster("lost", List.of())) {
                // This spreads the sensors evenly between their checkpoints, as in a fleet that has run for long.
                Phase.of(testbed, forecaster, Testbed.CHECKPOINT_STEPS, Pace.FULL_SPEED)
                        .print("before");
            }
            restart("from the changelogs", testbed);
            restart("after a clean stop", testbed);
        }
    }

    private static void restart(String name, Testbed testbed) throws IOException, InterruptedException {
        long start = System.nanoTime();
        try (Command forecaster = testbed.startForecaster("new", List.of())) {
            double ready = (System.nanoTime() - start) / 1e9;
            Phase.of(testbed, forecaster, 1, Pace.BURSTS).print(name);
            System.out.printf(
                    Locale.ROOT,
                    "%s: ready after %.1f s, and every sensor forecast after %.1f s%n",
                    name,
                    ready,
                    (System.nanoTime() - start) / 1e9);
        }
    }
}
