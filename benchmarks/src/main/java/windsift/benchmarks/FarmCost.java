package windsift.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import windsift.avro.WindReading;
import windsift.feed.SimulatedFarm;

/**
 * Compares what a step costs for a lone sensor and for a farm's member, on 200 warm sensors. The arguments are the model,
 * and {@code turbines} if the sensors are to report gusts and power too.
 */
public final class FarmCost {
    private static final int SENSORS = 200;
    private static final int ALONE = 1;

    /** The forecasters take turns, so that a machine whose speed drifts treats all alike. Together the turns cover one retraining. */
    private static final int TURNS = 6;

    private static final int ROUNDS_A_TURN = 48;

    private FarmCost() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String model = arguments.length > 0 ? arguments[0] : "auto";
        UnaryOperator<WindReading> completion =
                List.of(arguments).contains("turbines") ? FarmCost::asTurbine : UnaryOperator.identity();
        try (var alone = new Contender(ALONE, model, completion);
                var small = new Contender(20, model, completion);
                var large = new Contender(SENSORS, model, completion)) {
            List<Contender> all = List.of(alone, small, large);
            for (int turn = 0; turn < TURNS; turn++) {
                all.forEach(Contender::takeTurn);
            }
            for (Contender one : all) {
                System.out.printf(
                        Locale.ROOT,
                        "%s, %s: %.2f processor ms a step, which is %.2f of a lone sensor's; changelog %.1f KB a step%n",
                        model,
                        one == alone ? "alone" : "in a farm of " + one.farmSize,
                        one.processorMillis,
                        one.processorMillis / alone.processorMillis,
                        one.changelogKilobytes());
            }
        }
    }

    private static WindReading asTurbine(WindReading reading) {
        double speed = reading.getWindSpeed();
        reading.setWindGust(1.3 * speed + reading.getWindDirection() % 7 / 7);
        reading.setPowerKw(SimulatedFarm.kilowattsAt(speed));
        return reading;
    }

    /** A warm forecaster, on a broker of its own. */
    private static final class Contender implements AutoCloseable {
        private final int farmSize;
        private final Testbed testbed;
        private final Command forecaster;
        private double processorMillis;

        Contender(int farmSize, String model, UnaryOperator<WindReading> completion)
                throws IOException, InterruptedException {
            this.farmSize = farmSize;
            testbed = new Testbed(Testbed.THIS_BUILD, SENSORS, completion);
            testbed.warm(Testbed.WARM_STEPS, List.of("--model", model));
            forecaster = testbed.startForecaster(
                    "state",
                    farmSize == ALONE
                            ? List.of("--model", model)
                            : List.of(
                                    "--model",
                                    model,
                                    "--farms",
                                    testbed.writeFarms(farmSize).toString()));
            Phase.warmUp(testbed, SENSORS);
        }

        void takeTurn() {
            processorMillis += Phase.of(testbed, forecaster, ROUNDS_A_TURN, Testbed.Pace.FULL_SPEED)
                            .processorMillis()
                    / TURNS;
        }

        /** A farm's models are checkpointed a quarter as often as a sensor's. */
        double changelogKilobytes() {
            int rounds = 4 * Testbed.CHECKPOINT_STEPS;
            return testbed.changelogs().bytesWrittenBy(() -> testbed.send(rounds, Testbed.Pace.BURSTS))
                    / 1000.0
                    / SENSORS
                    / rounds;
        }

        @Override
        public void close() throws IOException {
            forecaster.close();
            testbed.close();
        }
    }
}
