package windsift.schedule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import windsift.step.Durations;

/**
 * When schedules are due, and what they must hold.
 *
 * @param period the length of the periods that a day is cut into
 * @param quantiles in percent, ascending
 */
public record Market(Gates gates, Duration period, List<Float> quantiles) {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration HOUR = Duration.ofHours(1);
    private static final int OUTLOOK_HOURS = 72;
    private static final List<Float> OUTLOOK_QUANTILES = List.of(10f, 50f, 90f);
    private static final int MOST_QUANTILES = 199;

    /** Periods times quantiles, so that a schedule fits into a Kafka record. */
    private static final int MOST_VALUES = 30_000;

    /**
     * Checks that its parts go together, if there are gates.
     *
     * @throws IllegalArgumentException if they do not; the message says what to change
     */
    public Market {
        if (!gates.isEmpty() && !isPeriod(period)) {
            throw new IllegalArgumentException("A step of " + Durations.format(period)
                    + " cannot be a schedule's period. Give --period, in whole minutes that divide the day.");
        }
        if (!gates.isEmpty() && DAY.dividedBy(period) * quantiles.size() > MOST_VALUES) {
            throw new IllegalArgumentException("A schedule holds at most " + MOST_VALUES
                    + " values. Give a longer --period, or fewer --quantiles.");
        }
    }

    public static boolean isPeriod(Duration length) {
        return length.toMinutes() > 0 && length.toMillis() % 60_000 == 0 && DAY.toMinutes() % length.toMinutes() == 0;
    }

    /**
     * Reads a list of percentages and ranges, such as {@code 2.5,10..12}.
     *
     * @throws IllegalArgumentException with the one that is unfit
     */
    public static List<Float> quantilesIn(String list) {
        NavigableSet<Float> all = new TreeSet<>();
        for (String text : list.strip().split(" *, *", -1)) {
            String[] ends = text.split("\\.\\.", -1);
            float first = text.matches("\\d\\d?(\\.\\d{1,3}|\\.\\.\\d\\d?)?") ? Float.parseFloat(ends[0]) : 0;
            float last = first == 0 ? 0 : Float.parseFloat(ends[ends.length - 1]);
            if (first == 0 || last < first) {
                throw new IllegalArgumentException("the quantile '" + text
                        + "' is neither a percentage above 0 and below 100, nor a range of them like 1..99.");
            }
            Stream.iterate(first, percent -> percent <= last, percent -> percent + 1)
                    .forEach(all::add);
        }
        if (all.size() > 1 && all.last() < 1) {
            throw new IllegalArgumentException("quantiles are in percent, as in 10,50,90, and these are all below 1.");
        }
        if (all.size() > MOST_QUANTILES) {
            throw new IllegalArgumentException("there are over " + MOST_QUANTILES + " quantiles, which is the most.");
        }
        return List.copyOf(all);
    }

    public List<Float> quantilesOf(Call call) {
        return call.isOutlook() ? OUTLOOK_QUANTILES : quantiles;
    }

    /** When its first period starts. */
    public Instant startOf(Call call) {
        LocalDate day = call.day();
        return day == null ? call.gate().truncatedTo(ChronoUnit.HOURS) : gates.instantOf(day.atStartOfDay());
    }

    /** The start of each of a call's periods, and the end of the last. Periods of over an hour follow the clock when it changes. */
    public List<Instant> boundsOf(Call call) {
        LocalDate day = call.day();
        if (day == null) {
            return Stream.iterate(startOf(call), time -> time.plus(HOUR))
                    .limit(OUTLOOK_HOURS + 1)
                    .toList();
        }
        Instant end = gates.instantOf(day.plusDays(1).atStartOfDay());
        Stream<Instant> starts = period.compareTo(HOUR) > 0
                ? Stream.iterate(day.atStartOfDay(), time -> time.plus(period)).map(gates::instantOf)
                : Stream.iterate(startOf(call), time -> time.plus(period));
        return Stream.concat(starts.takeWhile(end::isAfter), Stream.of(end))
                .distinct()
                .toList();
    }
}
