package windsift.feed;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import windsift.avro.WeatherRun;
import windsift.avro.WindReading;
import windsift.step.StepLength;
import windsift.weather.Run;
import windsift.weather.Source;
import windsift.wire.RecordMapper;

/**
 * Makes weather runs for a simulated wind, by running a twin of it ahead and spoiling what that measures as a real
 * model would: a run is smooth, late, biased, and has errors of its own that grow with its lead.
 */
final class SimulatedWeatherModel {
    private static final Duration BETWEEN_RUNS = Duration.ofHours(3);
    private static final Duration BETWEEN_VALUES = Duration.ofHours(1);
    /** How far a run reaches beyond the last horizon, so that it serves until well after the next one is due. */
    private static final Duration SPARE_REACH = Duration.ofHours(9);
    /** Each value is the mean of so much time before it, which makes it both smooth and late. */
    private static final Duration SMOOTHING = Duration.ofHours(2);

    private static final double FIRST_ERROR = 0.9;
    private static final double ERROR_GROWTH_A_DAY = 0.6;
    private static final double ERROR_KEPT_A_VALUE = 0.85;

    /** A run serves a whole outlook until the next one comes. */
    private static final Duration LEAST_REACH = Duration.ofHours(78);

    private final String id;
    private final Source source;
    private final StepLength step;
    private final long reachSteps;
    private final Function<Instant, WindReading> twin;
    private final SplittableRandom random;
    private final double bias;
    private final NavigableMap<Long, WindReading> readings = new TreeMap<>();

    SimulatedWeatherModel(String id, Source source, Function<Instant, WindReading> twin, StepLength step, int horizon) {
        this.id = id;
        this.source = source;
        this.twin = twin;
        this.step = step;
        reachSteps = Math.min(
                Math.max(horizon + stepsIn(SPARE_REACH), stepsIn(LEAST_REACH)), stepsIn(Run.MOST_REACH.minusDays(1)));
        random = new SplittableRandom((id + source.name()).hashCode());
        bias = random.nextDouble(0.75, 1.1);
    }

    /** The run that is issued during a step, if one is. Call it for every step, from the mast's first on. */
    Optional<WeatherRun> at(long index) {
        boolean isFirst = readings.isEmpty();
        for (long next = isFirst ? index : readings.lastKey() + 1; next <= index + reachSteps; next++) {
            readings.put(next, twin.apply(step.startOf(next)));
        }
        readings.headMap(index - stepsIn(SMOOTHING)).clear();
        return isFirst || index % stepsIn(BETWEEN_RUNS) == 0
                ? Optional.of(RecordMapper.toRecord(id, run(index)))
                : Optional.empty();
    }

    private Run run(long index) {
        Instant issued = step.startOf(index).plus(step.nominal().dividedBy(2));
        List<Run.Value> values = new ArrayList<>();
        double error = random.nextGaussian();
        for (long at = index; at <= index + reachSteps; at += stepsIn(BETWEEN_VALUES)) {
            Instant valid = step.startOf(at);
            error = ERROR_KEPT_A_VALUE * error
                    + Math.sqrt(1 - ERROR_KEPT_A_VALUE * ERROR_KEPT_A_VALUE) * random.nextGaussian();
            double spread = FIRST_ERROR
                    + ERROR_GROWTH_A_DAY
                            * Math.min(4, Duration.between(issued, valid).toHours() / 24.0);
            double smooth = readings.subMap(at - stepsIn(SMOOTHING), false, at, true).values().stream()
                    .mapToDouble(WindReading::getWindSpeed)
                    .average()
                    .orElseThrow();
            double direction = requireNonNull(readings.get(at)).getWindDirection() + 15 * random.nextGaussian();
            values.add(new Run.Value(
                    valid,
                    Math.round(10 * Math.max(0, bias * smooth + spread * error)) / 10.0,
                    Math.floorMod(Math.round(direction), 360)));
        }
        return new Run(source, issued, values);
    }

    /** At least one. */
    private long stepsIn(Duration time) {
        return Math.max(1, time.dividedBy(step.nominal()));
    }
}
