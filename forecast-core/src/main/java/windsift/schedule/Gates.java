package windsift.schedule;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.step.Zones;

/**
 * The local times of each day at which the next day's schedule is due.
 *
 * @param minutes after midnight, ascending. 1440 is the moment at which the next day begins
 */
public record Gates(List<Integer> minutes, ZoneId zone) {
    public static final Gates NONE = new Gates(List.of(), ZoneOffset.UTC);

    private static final Pattern GATE = Pattern.compile("(\\d\\d?):([0-5]\\d)(?:@(.*))?");
    private static final int MINUTES_A_DAY = 1440;
    private static final int MOST = 48;

    /**
     * Reads a list such as {@code 09:00@Europe/Berlin,24:00@Europe/Berlin}.
     *
     * @throws IllegalArgumentException with the gate that is unfit, and why
     */
    public static Gates parse(String list) {
        NavigableSet<Integer> minutes = new TreeSet<>();
        Set<ZoneId> zones = new HashSet<>();
        for (String text : list.isBlank() ? new String[0] : list.strip().split(" *, *", -1)) {
            Matcher gate = GATE.matcher(text);
            int minute = gate.matches() ? 60 * Integer.parseInt(gate.group(1)) + Integer.parseInt(gate.group(2)) : -1;
            if (minute < 0 || minute > MINUTES_A_DAY) {
                throw new IllegalArgumentException("the gate '" + text
                        + "' is not a time from 00:00 to 24:00 with a zone, like 09:00@Europe/Berlin.");
            }
            if (gate.group(3) == null || gate.group(3).isBlank()) {
                throw new IllegalArgumentException("the gate '" + text + "' has no zone. Give the market's, as in "
                        + gate.group(1) + ":" + gate.group(2) + "@Europe/Berlin.");
            }
            minutes.add(minute);
            zones.add(Zones.parse(gate.group(3)));
        }
        if (zones.size() > 1 || minutes.size() > MOST || minutes.containsAll(Set.of(0, MINUTES_A_DAY))) {
            throw new IllegalArgumentException(
                    "the gates must share one zone, be at most " + MOST + ", and not be both 00:00 and 24:00.");
        }
        return new Gates(List.copyOf(minutes), zones.stream().findAny().orElse(ZoneOffset.UTC));
    }

    public boolean isEmpty() {
        return minutes.isEmpty();
    }

    /** There must be gates. One in the hour that the clocks skip comes when they jump, and one in the hour that they repeat comes the first time. */
    public Call firstAfter(Instant time) {
        return Stream.iterate(LocalDate.ofInstant(time, zone), date -> date.plusDays(1))
                .flatMap(date -> minutes.stream()
                        .map(minute -> new Call(instantOf(date.atStartOfDay().plusMinutes(minute)), date.plusDays(1))))
                .filter(call -> call.gate().isAfter(time))
                .findFirst()
                .orElseThrow();
    }

    /** The calls after one time, and up to another. */
    public Stream<Call> between(Instant after, Instant until) {
        return isEmpty()
                ? Stream.empty()
                : Stream.iterate(
                        firstAfter(after), call -> !call.gate().isAfter(until), call -> firstAfter(call.gate()));
    }

    Instant instantOf(LocalDateTime local) {
        ZoneOffsetTransition change = zone.getRules().getTransition(local);
        return change != null && change.isGap()
                ? change.getInstant()
                : local.atZone(zone).toInstant();
    }
}
