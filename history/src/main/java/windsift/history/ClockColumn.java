package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a column of times of day: 9:30 pm, 0930 GMT, 930, 9, or the decimal 9.5. */
final class ClockColumn {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)\\d\\d?[:.h]\\d\\d([:.]\\d\\d([.,]\\d+)?)? ?[a-z. ]{0,9}([+\u2013-] ?[\\d:]+)?|\\d{1,6}( ?[a-z.]{1,4})?|\\d\\d?[.,]\\d+");
    private static final Pattern DIGITS =
            Pattern.compile("(?i)(?<digits>\\d{1,6})(?:[.,]0)?(?: ?h(?:rs)?|(?<rest> ?[a-z.]{1,4}))?");
    private static final Pattern DECIMAL = Pattern.compile("\\d\\d?([.,]\\d+)?");
    private static final int HH_DIGITS = 2;
    private static final int HHMM_DIGITS = 4;
    private static final int HHMMSS_DIGITS = 6;
    private static final int HOUR_SECONDS = 3600;

    private final int digits;

    /** What 1 stands for, if the cells are decimal numbers of hours or days; otherwise 0. */
    private final int decimalSeconds;

    ClockColumn(List<String> sample) {
        digits = sample.stream()
                .map(DIGITS::matcher)
                .filter(Matcher::matches)
                .mapToInt(match -> fullWidthOf(match.group("digits")))
                .max()
                .orElse(HH_DIGITS);
        decimalSeconds = decimalSecondsOf(
                sample.stream().filter(DECIMAL.asMatchPredicate()).toList());
    }

    static boolean couldHold(String cell) {
        return CLOCK.matcher(cell).matches() || DIGITS.matcher(cell).matches();
    }

    /** The fewest digits that a time of day has once the leading zeros that it may have lost are put back. */
    private static int fullWidthOf(String digits) {
        if (digits.length() > HHMM_DIGITS) {
            return HHMMSS_DIGITS;
        }
        return digits.length() > HH_DIGITS || Integer.parseInt(digits) > 24 ? HHMM_DIGITS : HH_DIGITS;
    }

    /** 9.30 is half past nine, unless the column also has such as 9.75 or 9.167, or nothing but whole and half hours. */
    private static int decimalSecondsOf(List<String> cells) {
        List<Double> fractions = cells.stream()
                .map(cell -> Cells.number(cell) % 1)
                .filter(fraction -> fraction > 0)
                .toList();
        boolean isFine = cells.stream().anyMatch(cell -> cell.matches(".*[.,]\\d{3,}"));
        if (isFine && cells.stream().allMatch(cell -> Cells.number(cell) < 1)) {
            return 24 * HOUR_SECONDS;
        }
        boolean isDecimal = isFine
                || fractions.stream().anyMatch(fraction -> fraction > 0.595)
                || (!fractions.isEmpty() && fractions.stream().allMatch(fraction -> fraction == 0.5));
        return isDecimal ? HOUR_SECONDS : 0;
    }

    /** The time that is so many minutes after midnight. */
    static String textOfMinutes(double minutes) throws BrokenRow {
        if (!(minutes >= 0)) {
            throw ParsedTime.unreadable("");
        }
        long whole = Math.round(minutes);
        return whole / 60 + (whole % 60 < 10 ? ":0" : ":") + whole % 60;
    }

    /** The cell as it would follow a date. */
    String textOf(String cell) throws BrokenRow {
        if (cell.indexOf(':') >= 0) {
            return cell;
        }
        if (cell.isEmpty()) {
            throw ParsedTime.unreadable(cell);
        }
        if (decimalSeconds > 0 && DECIMAL.matcher(cell).matches()) {
            return textOfMinutes(Cells.number(cell) * decimalSeconds / 60);
        }
        Matcher plain = DIGITS.matcher(cell);
        if (plain.matches()) {
            return "0".repeat(Math.max(0, digits - plain.group("digits").length()))
                    + plain.group("digits")
                    + requireNonNullElse(plain.group("rest"), "");
        }
        // A spreadsheet drops the last zero of 9.30.
        return cell.matches("\\d\\d?[.,]\\d") ? cell.replace(',', '.') + "0" : cell;
    }
}
