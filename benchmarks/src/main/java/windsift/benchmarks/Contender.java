package windsift.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import windsift.avro.WindReading;
import windsift.feed.SimulatedFarm;

/** One build's warm forecaster, on a broker of its own. Contenders take turns, so that a machine whose speed drifts treats all alike. */
final class Contender implements AutoCloseable {
    static final int ALONE = 1;

    /** What is forecast. Turbines report gusts and power too, and each sensor has the runs of so many sources. */
    record Load(int sensors, String model, int farmSize, boolean areTurbines, int sources) {
        Load(int sensors, String model, int farmSize, boolean areTurbines) {
            this(sensors, model, farmSize, areTurbines, 0);
        }
    }

    private final Load load;
    private final Testbed testbed;
    private final Command forecaster;
    private final DoubleSummaryStatistics turns = new DoubleSummaryStatistics();

    Contender(Path build, Load load) throws IOException, InterruptedException {
        this.load = load;
        testbed = new Testbed(
                build, load.sensors(), load.areTurbines() ? Contender::asTurbine : UnaryOperator.identity());
        testbed.addWeather(load.sources());
        List<String> flags = new ArrayList<>(List.of("--model", load.model()));
        testbed.warm(Testbed.WARM_STEPS, flags);
        if (load.farmSize() != ALONE) {
            flags.addAll(List.of("--farms", testbed.writeFarms(load.farmSize()).toString()));
        }
        forecaster = testbed.startForecaster("state", flags);
        Phase.warmUp(testbed, load.sensors());
    }

    void takeTurn(int rounds) {
        turns.accept(
                Phase.of(testbed, forecaster, rounds, Testbed.Pace.FULL_SPEED).processorMillis());
    }

    double processorMillis() {
        return turns.getAverage();
    }

    /** Over one checkpoint of each model. A farm's come a quarter as often as a sensor's. With runs, it takes a whole number of their cycles too. */
    double changelogKilobytes() {
        int rounds = (load.sources() > 0 ? 9 : load.farmSize() == ALONE ? 1 : 4) * Testbed.CHECKPOINT_STEPS;
        return testbed.changelogs().bytesWrittenBy(() -> testbed.send(rounds, Testbed.Pace.BURSTS))
                / 1000.0
                / load.sensors()
                / rounds;
    }

    @Override
    public void close() throws IOException {
        forecaster.close();
        testbed.close();
    }

    static WindReading asTurbine(WindReading reading) {
        double speed = reading.getWindSpeed();
        reading.setWindGust(1.3 * speed + reading.getWindDirection() % 7 / 7);
        reading.setPowerKw(SimulatedFarm.kilowattsAt(speed));
        return reading;
    }
}
