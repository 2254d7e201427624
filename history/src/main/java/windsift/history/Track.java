package windsift.history;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;
import windsift.history.RowFile.Row;
import windsift.step.Durations;
import windsift.step.StepLength;
import windsift.step.Wobble;

/** One sensor's readings, in time order. It can be read any number of times, from any thread. */
public final class Track implements Iterable<WindReading> {
    /** Which values any of a track's readings has. */
    record Content(boolean speed, boolean gust, boolean power, boolean limit) {
        static final Content NONE = new Content(false, false, false, false);

        Content with(Row row) {
            return new Content(
                    speed || !Double.isNaN(row.speed()),
                    gust || !Double.isNaN(row.gust()),
                    power || !Double.isNaN(row.powerKw()),
                    limit || !Double.isNaN(row.limitKw()));
        }
    }

    private final String sensorId;
    private final Content content;
    private final DataCalendar calendar;
    private final RowFile file;
    private final long from;
    private final long to;
    private final Instant last;
    private final @Nullable Duration spacing;
    private final @Nullable Double periodSeconds;

    Track(
            String sensorId,
            RowFile file,
            long from,
            long to,
            Instant last,
            Spacing spacing,
            DataCalendar calendar,
            Content content) {
        this.content = content;
        this.calendar = calendar;
        this.sensorId = sensorId;
        this.file = file;
        this.from = from;
        this.to = to;
        this.last = last;
        this.spacing = spacing.usual().orElse(null);
        periodSeconds = Optional.ofNullable(spacing.periodSeconds())
                .map(seconds -> Math.min(seconds, (double) Duration.ofDays(31).toSeconds()))
                .orElse(null);
    }

    public String sensorId() {
        return sensorId;
    }

    public long size() {
        return to - from;
    }

    public boolean hasGusts() {
        return content.gust();
    }

    public boolean hasPower() {
        return content.power();
    }

    public boolean hasSetpoints() {
        return content.limit();
    }

    /** Whether it has power and no speed. */
    public boolean isMeter() {
        return content.power() && !content.speed();
    }

    public Instant last() {
        return last;
    }

    /** The usual time from one reading to the next; empty for a single reading. */
    public Optional<Duration> spacing() {
        return Optional.ofNullable(spacing);
    }

    /** That spacing as a value of the setting {@code step}: rounded to seconds, or {@code 1mo} for 28 to 31 days. */
    public Optional<String> step() {
        return spacing()
                .map(usual -> usual.toDays() >= 28 && usual.toDays() <= 31
                        ? "1mo"
                        : Durations.format(Duration.ofSeconds(Math.max(1, Math.round(usual.toMillis() / 1000.0)))));
    }

    /** A step of whole days or a month, made to begin where this sensor's days and weeks do. Any other stays as it is. */
    public StepLength inOwnCalendar(StepLength step) {
        return calendar.align(step, spacing().orElse(Duration.ZERO));
    }

    /** The number of the step that one of its readings belongs to, although its stamp may be a little early. */
    public long stepOf(WindReading reading, StepLength step) {
        Duration period = Duration.ofMillis(periodSeconds == null ? 0 : Math.round(1000 * periodSeconds));
        return step.indexOf(Wobble.settle(reading.getTimestamp(), period, step));
    }

    @Override
    public Iterator<WindReading> iterator() {
        return readings(1024);
    }

    Iterator<WindReading> readings(int atOnce) {
        Iterator<Row> rows = file.read(from, to, atOnce);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public WindReading next() {
                Row row = rows.next();
                return new WindReading(
                        sensorId,
                        Instant.ofEpochMilli(row.millis()),
                        orNull(row.speed()),
                        orNull(row.direction()),
                        periodSeconds,
                        orNull(row.gust()),
                        orNull(row.powerKw()),
                        orNull(row.limitKw()));
            }
        };
    }

    private static @Nullable Double orNull(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
