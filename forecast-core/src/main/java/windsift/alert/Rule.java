package windsift.alert;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.step.Durations;
import windsift.step.Reading;
import windsift.step.StepLength;
import windsift.targets.Target;

/**
 * One alert rule.
 *
 * @param id empty if it is for all that have its target
 * @param span the longest that a ramp may take; otherwise the window
 * @param within the window, which starts when the last measured step ends
 * @param probability from which on it is raised
 * @param cells as the user wrote them, in the order of the {@link #COLUMNS}
 */
public record Rule(
        String name,
        String id,
        Target target,
        Event event,
        Amount value,
        Duration span,
        Duration within,
        float probability,
        List<String> cells) {
    public static final List<String> COLUMNS =
            List.of("rule", "sensor_id", "target", "event", "value", "within", "probability");
    private static final int LONGEST_CELL = 200;

    /** A ramp's value ends in its span. A speed's unit may have a slash too. */
    private static final Pattern RAMP = Pattern.compile("(.*?)\\s*/\\s*(\\d.*|h)", Pattern.CASE_INSENSITIVE);

    /**
     * Reads a row.
     *
     * @throws IllegalArgumentException if it cannot be used; the message says why
     */
    public static Rule parse(List<String> cells) {
        if (cells.stream()
                .anyMatch(cell -> cell.length() > LONGEST_CELL || cell.chars().anyMatch(Character::isISOControl))) {
            throw new IllegalArgumentException(
                    "a cell has a control character, or over " + LONGEST_CELL + " characters");
        }
        if (cells.get(0).isEmpty()) {
            throw new IllegalArgumentException("the rule has no name");
        }
        Target target = oneOf(Target.values(), cells.get(2).replaceFirst("(?i)^wind[_ ]?|_kw$", ""), "target");
        Event event = oneOf(Event.values(), cells.get(3), "event");
        if (event.isRamp() && target != Target.POWER) {
            throw new IllegalArgumentException("only power rises or falls. For the wind, use above or below");
        }
        Duration within = durationIn(cells.get(5), "window");
        Matcher ramp = RAMP.matcher(cells.get(4));
        boolean hasSpan = event.isRamp() && ramp.matches();
        Amount value = Amount.parse(hasSpan ? ramp.group(1) : cells.get(4), target);
        Duration span = hasSpan ? durationIn(ramp.group(2).replaceFirst("(?i)^h$", "1h"), "ramp's time") : within;
        if (span.compareTo(within) > 0) {
            throw new IllegalArgumentException("its ramp takes longer than its window");
        }
        boolean isTooLow = value.number() < 0 || (value.number() == 0 && event != Event.ABOVE);
        if (isTooLow
                || value.number()
                        > (value.isShare() ? 1 : target == Target.POWER ? Double.MAX_VALUE : Reading.MAX_SPEED)) {
            throw new IllegalArgumentException("its value '" + cells.get(4) + "' is out of range");
        }
        return new Rule(
                cells.get(0),
                cells.get(1).equals("*") ? "" : cells.get(1),
                target,
                event,
                value,
                span,
                within,
                probabilityIn(cells.get(6)),
                List.copyOf(cells));
    }

    /** Throws likewise unless forecasts of some step and horizon can serve it. */
    public void requireServedBy(StepLength step, int horizon) {
        if (span.compareTo(step.nominal()) < 0) {
            throw new IllegalArgumentException(Durations.format(span) + " is less than a step of " + step);
        }
        if (stepsWithin(step) > horizon) {
            throw new IllegalArgumentException("its window of " + Durations.format(within) + " is beyond the " + horizon
                    + " steps of " + step + " that are forecast. Shorten it, or give --horizon " + stepsWithin(step));
        }
    }

    /** As in "gust above 15 m/s within 2h". */
    public String description() {
        String amount = new BigDecimal(value.number() * (value.isShare() ? 100 : 1), new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString()
                + (value.isShare() ? "% of capacity" : target == Target.POWER ? " kW" : " m/s");
        return target.name().toLowerCase(Locale.ROOT) + " " + event.word()
                + (event.isRamp() ? " by " + amount + " in " + Durations.format(span) + "," : " " + amount) + " within "
                + Durations.format(within);
    }

    /** A step that is partly in the window counts. */
    int stepsWithin(StepLength step) {
        return (int) Math.min(Integer.MAX_VALUE, within.minusMillis(1).dividedBy(step.nominal()) + 1);
    }

    int stepsOfSpan(StepLength step) {
        return (int) Math.max(1, Math.min(stepsWithin(step), span.dividedBy(step.nominal())));
    }

    private static <T extends Enum<T>> T oneOf(T[] choices, String word, String what) {
        return Stream.of(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(word))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("its " + what + " '" + word + "' is none of "
                        + Stream.of(choices)
                                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", "))));
    }

    private static Duration durationIn(String text, String what) {
        try {
            return Durations.parse(
                    text.replace(',', '.').replaceFirst("(?i)(?<=h)(ours?|rs?)$|(?<=min)(utes?|s)$|(?<=d)ays?$", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("its " + what + " '" + text + "' is no duration like 30m or 2h", e);
        }
    }

    private static float probabilityIn(String text) {
        Matcher form =
                Pattern.compile("(\\d*\\.?\\d+(?:[eE][-+]?\\d\\d?)?) ?(%?)").matcher(text.replace(',', '.'));
        float probability = form.matches()
                ? Float.parseFloat(form.group(1)) / (form.group(2).isEmpty() ? 1 : 100)
                : 0;
        if (!(probability > 0 && probability < 1)) {
            throw new IllegalArgumentException(
                    "its probability '" + text + "' is not between 0 and 1. Write it like 0.2 or 20%");
        }
        return probability;
    }
}
