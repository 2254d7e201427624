package windsift.weather;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
        if (!issued.isAfter(EARLIEST) || !issued.isBefore(LATEST)) {
            throw new IllegalArgumentException("its time of issue is " + issued);
        }
        if (values.size() > MOST_VALUES) {
            throw new IllegalArgumentException("its " + values.size() + " values are over the limit of " + MOST_VALUES);
        }
        issued = issued.truncatedTo(ChronoUnit.MILLIS);
        values = withSpeeds(values, issued);
        if (values.isEmpty()) {
            throw new IllegalArgumentException("it has no wind_speed");
        }
        Instant last = values.get(values.size() - 1).valid();
        if (last.isBefore(issued)) {
            throw new IllegalArgumentException("it ends at " + last + ", before it was issued at " + issued);
        }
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
        List<Value> sorted = new ArrayList<>(given);
        sorted.removeIf(value -> Double.isNaN(value.speed()));
        sorted.sort(Comparator.comparingLong(value -> value.valid().getEpochSecond()));
        List<Value> kept = new ArrayList<>(sorted.size());
        for (Value value : sorted) {
            Instant second = Instant.ofEpochSecond(value.valid().getEpochSecond());
            boolean hasDirection = value.direction() >= 0 && value.direction() <= 360;
            Value last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
            if (last == null || !last.valid().equals(second)) {
                kept.add(new Value(second, value.speed(), hasDirection ? value.direction() : Double.NaN));
                check(kept.get(kept.size() - 1), issued);
            } else if (last.speed() != value.speed()) {
                throw new IllegalArgumentException("it has two speeds for " + second);
            }
        }
        return List.copyOf(kept);
    }

    private static void check(Value value, Instant issued) {
        if (value.speed() < 0 || value.speed() > Reading.MAX_SPEED) {
            throw new IllegalArgumentException(
                    "its wind_speed of " + value.speed() + " m/s for " + value.valid() + " is impossible");
        }
        if (Math.abs(value.valid().getEpochSecond() - issued.getEpochSecond()) > MOST_REACH.toSeconds()) {
            throw new IllegalArgumentException("its value for " + value.valid() + " is over " + MOST_REACH.toDays()
                    + " days from its issue at " + issued);
        }
    }
}
