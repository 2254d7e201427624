package windsift.weather;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import windsift.step.Reading;

/**
 * One run of a weather model for one site. Its values may be any time apart, whatever the sensor's step.
 *
 * @param issued when it could first be had, which is some hours after the model's own start
 * @param values in time order, each with a speed
 */
public record Run(Source source, Instant issued, List<Value> values) implements Notice {
    /** Sixteen days in quarters of an hour, with room to spare. */
    public static final int MOST_VALUES = 2000;

    /** How far a value may lie from the time of issue. The longest runs that services publish have 46 days. */
    public static final Duration MOST_REACH = Duration.ofDays(50);

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("3000-01-01T00:00:00Z");

    /**
     * What a run expects at one time.
     *
     * @param speed in m/s; NaN where the run has none
     * @param direction where the wind comes from, in degrees; NaN where the run has none
     */
    public record Value(Instant valid, double speed, double direction) {}

    /**
     * Takes the values in any order. It drops repeats, values without a speed, and directions outside 0 to 360.
     *
     * @throws IllegalArgumentException if the run cannot be used; the message says why, and starts with "it" or "its"
     */
    public Run {
        require(issued.isAfter(EARLIEST) && issued.isBefore(LATEST), "its time of issue is " + issued);
        require(values.size() <= MOST_VALUES, "its " + values.size() + " values are over the limit of " + MOST_VALUES);
        issued = issued.truncatedTo(ChronoUnit.MILLIS);
        values = withSpeeds(values, issued);
        require(!values.isEmpty(), "it has no wind_speed");
        Instant last = values.get(values.size() - 1).valid();
        require(!last.isBefore(issued), "it ends at " + last + ", before it was issued at " + issued);
    }

    /** One of a site's only source. */
    public Run(Instant issued, List<Value> values) {
        this(Source.UNNAMED, issued, values);
    }

    /** As the other members of its site's farm get it. */
    public Run ofNeighbour(String id) {
        return new Run(new Source(source.name(), source.heightMetres(), id), issued, values);
    }

    /** The time of its last value. */
    @Override
    public Instant end() {
        return values.get(values.size() - 1).valid();
    }

    private static List<Value> withSpeeds(List<Value> given, Instant issued) {
        NavigableMap<Instant, Value> byTime = new TreeMap<>();
        for (Value value : given) {
            if (!Double.isNaN(value.speed())) {
                Instant second = value.valid().truncatedTo(ChronoUnit.SECONDS);
                boolean hasDirection = value.direction() >= 0 && value.direction() <= 360;
                var kept = new Value(second, value.speed(), hasDirection ? value.direction() : Double.NaN);
                check(kept, issued);
                Value other = byTime.putIfAbsent(second, kept);
                if (other != null && other.speed() != kept.speed()) {
                    throw new IllegalArgumentException("it has two speeds for " + second);
                }
            }
        }
        return List.copyOf(byTime.values());
    }

    private static void check(Value value, Instant issued) {
        if (value.speed() < 0 || value.speed() > Reading.MAX_SPEED) {
            throw new IllegalArgumentException(
                    "its wind_speed of " + value.speed() + " m/s for " + value.valid() + " is impossible");
        }
        if (value.valid().isAfter(issued.plus(MOST_REACH)) || value.valid().isBefore(issued.minus(MOST_REACH))) {
            throw new IllegalArgumentException("its value for " + value.valid() + " is over " + MOST_REACH.toDays()
                    + " days from its issue at " + issued);
        }
    }

    private static void require(boolean holds, String flaw) {
        if (!holds) {
            throw new IllegalArgumentException(flaw);
        }
    }
}
