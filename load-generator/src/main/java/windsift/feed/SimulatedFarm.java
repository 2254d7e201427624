package windsift.feed;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import windsift.avro.WindReading;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.step.StepLength;
import windsift.weather.Source;

/**
 * Simulated turbines in rows across a westerly wind. Fronts pass through, and reach each row a step after the one before
 * it. A turbine reports its speed, direction, gust and power, and now and then it stands still.
 */
public final class SimulatedFarm {
    private static final int ROWS = 3;
    private static final double RATED_KW = 2000;
    private static final double CUT_OUT = 25;
    private static final double STEPS_BETWEEN_STOPS = 900;
    private static final double STEPS_A_STOP = 8;

    private final String id;
    private final StepLength step;
    private final Inflow inflow;
    private final SplittableRandom random;
    private final List<Turbine> turbines = new ArrayList<>();

    /** The inflow of the last steps, newest first. Each row is in one of them. */
    private final List<WindReading> passing = new ArrayList<>();

    /** Its turbines are called {@code <id>-1} and so on, and fill the rows in turn, starting with the one upwind. */
    public SimulatedFarm(String id, int size, StepLength step) {
        this.id = id;
        this.step = step;
        inflow = new Inflow(id, step);
        random = new SplittableRandom(id.hashCode() + 1L);
        IntStream.range(0, size).forEach(i -> turbines.add(new Turbine(id + "-" + (i + 1), i % ROWS)));
    }

    public Farms farms() {
        return new Farms(turbines.stream().collect(Collectors.toMap(turbine -> turbine.name, turbine -> id)), Map.of());
    }

    /** Every turbine's reading of a step. Call it once for each step, in order. */
    public List<WindReading> readings(long index) {
        passing.add(0, inflow.next(step.startOf(index)));
        passing.subList(Math.min(ROWS, passing.size()), passing.size()).clear();
        return turbines.stream()
                .map(turbine -> turbine.next(step.startOf(index)))
                .toList();
    }

    /** The turbines' power curve, which starts at 3 m/s, and is rated at 13. */
    public static double kilowattsAt(double speed) {
        double x = Math.max(0, Math.min(1, (speed - 3) / 10));
        return speed > CUT_OUT ? 0 : RATED_KW * x * x * (3 - 2 * x);
    }

    Limit planOutage(Instant issued, Instant from, Instant to) {
        Turbine first = turbines.get(0);
        first.isInService = time -> time.isBefore(from) || !time.isBefore(to);
        return new Limit(first.name, issued, from, to, 0, Limit.Kind.CAP);
    }

    /** A weather model whose runs are for the farm as a whole. */
    SimulatedWeatherModel weatherModel(Source source, int horizon) {
        return new SimulatedWeatherModel(id, source, new Inflow(id, step)::next, step, horizon);
    }

    private static double rounded(double value) {
        return Math.round(100 * value) / 100.0;
    }

    /** The wind that reaches the first row: a mast's, with fronts that raise it at once, veer it, and die away. */
    private static final class Inflow {
        private static final double STEPS_BETWEEN_FRONTS = 30;
        private static final double FRONT_KEPT_A_STEP = 0.93;

        private final SimulatedMast mast;
        private final SplittableRandom random;
        private double front;

        Inflow(String id, StepLength step) {
            mast = new SimulatedMast(id, step.nominal(), 1);
            random = new SplittableRandom(id.hashCode());
        }

        WindReading next(Instant time) {
            front = FRONT_KEPT_A_STEP * front
                    + (random.nextDouble(STEPS_BETWEEN_FRONTS) < 1 ? random.nextDouble(2, 5) : 0);
            WindReading reading = mast.next(time);
            reading.setWindSpeed(0.8 * reading.getWindSpeed() + 1 + front);
            reading.setWindDirection(
                    255 + 25 * Math.sin(Math.toRadians(reading.getWindDirection())) + 5 * Math.min(10, front));
            return reading;
        }
    }

    private final class Turbine {
        final String name;
        private final int row;
        private final double exposure;
        private boolean isStopped;
        Predicate<Instant> isInService = time -> true;

        Turbine(String name, int row) {
            this.name = name;
            this.row = row;
            exposure = random.nextDouble(0.97, 1.03) - 0.04 * row;
        }

        WindReading next(Instant time) {
            WindReading wind = passing.get(Math.min(row, passing.size() - 1));
            double speed = exposure * wind.getWindSpeed() * (1 + 0.025 * random.nextGaussian());
            isStopped ^= random.nextDouble(isStopped ? STEPS_A_STOP : STEPS_BETWEEN_STOPS) < 1;
            return new WindReading(
                    name,
                    time,
                    rounded(speed),
                    Math.floor(wind.getWindDirection() + 2 * random.nextGaussian()),
                    wind.getPeriodSeconds(),
                    rounded(speed * random.nextDouble(1.25, 1.45) + 0.3),
                    isStopped || !isInService.test(time)
                            ? 0
                            : rounded(kilowattsAt(speed * (1 + 0.015 * random.nextGaussian()))),
                    null);
        }
    }
}
