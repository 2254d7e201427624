package windsift.plant;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import windsift.state.In;
import windsift.state.Out;
import windsift.weather.Notice;

/**
 * An outage or a cap. For each time and kind, the latest issued holds.
 *
 * @param id the turbine, meter or farm that it is for
 * @param to exclusive
 * @param maxKw {@link #LIFTED} if it takes an earlier limit back
 */
public record Limit(String id, Instant issued, Instant from, Instant to, double maxKw, Kind kind) implements Notice {
    public static final double LIFTED = Double.POSITIVE_INFINITY;

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("+20000-01-01T00:00:00Z");

    /** How it acts on the power. */
    public enum Kind {
        /** Clips it. */
        CAP,

        /** Scales it by the share of the capacity that is left, as when turbines behind a meter are down. */
        AVAILABLE;

        /**
         * The kind with a name in any case; a cap if that is blank.
         *
         * @throws IllegalArgumentException if there is none
         */
        public static Kind named(String name) {
            return name.isBlank()
                    ? CAP
                    : Stream.of(values())
                            .filter(kind -> kind.name().equalsIgnoreCase(name.strip()))
                            .findAny()
                            .orElseThrow(() -> new IllegalArgumentException(
                                    "its kind '" + name + "' is neither cap nor available"));
        }

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Rounds it as it is stored.
     *
     * @throws IllegalArgumentException if it cannot be used; the message says why, and starts with "it" or "its"
     */
    public Limit {
        for (Instant time : List.of(issued, from, to)) {
            if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
                throw new IllegalArgumentException("its time " + time + " is impossible");
            }
        }
        issued = issued.truncatedTo(ChronoUnit.MILLIS);
        from = from.truncatedTo(ChronoUnit.MILLIS);
        to = to.truncatedTo(ChronoUnit.MILLIS);
        if (!to.isAfter(from)) {
            throw new IllegalArgumentException("it ends at " + to + ", which is not after its start at " + from);
        }
        if (!(maxKw >= 0)) {
            throw new IllegalArgumentException("its max_kw is " + maxKw + ", and must be 0 or more");
        }
        float stored = (float) maxKw;
        maxKw = stored;
    }

    @Override
    public Instant end() {
        return to;
    }

    public Out write(Out out) {
        return out.text(id)
                .time(issued)
                .time(from)
                .time(to)
                .floats((float) maxKw)
                .text(kind.word());
    }

    public static Limit read(In in) {
        return new Limit(in.text(), in.time(), in.time(), in.time(), in.real(), Kind.named(in.text()));
    }
}
