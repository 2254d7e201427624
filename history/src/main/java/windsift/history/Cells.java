package windsift.history;

import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import windsift.step.Reading;
import windsift.step.Unit;

/** Parses the text of a cell as a speed or a plain number. */
final class Cells {
    static final Pattern CALM =
            Pattern.compile("(?iu)calm[aeo]?|(wind|vind)?still[ae]?|tyyni|cisza|sakin|штиль.*|静穏|静风|无风|무풍|정온");
    private static final Pattern MISSING = Pattern.compile(
            "(?i)|n/?a|#n/?[av]|[+-]?(nan|inf)|null|none|nil|missing|mm?|[-/*?.\\u2013\\u2014]+|#\\S+[!?]");
    // Numbers that loggers write for "missing": 99, -999, 9999.9, Campbell's -6999 and -7999, and NRG's -1000.
    private static final Pattern MISSING_NUMBER = Pattern.compile("-?[67]?9+(\\.9*0*)?|-1000(\\.0*)?");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Pattern WITH_UNIT =
            Pattern.compile("(?<number>[+-]?[\\d.,]{1,20}+)[ °]*(?<unit>\\p{L}.{0,30})");

    /** The same limit as the forecaster's. The forecaster also rejects readings for other reasons. */
    private static final double MOST_METRES_PER_SECOND = 90;

    private static final int NUMBER_LENGTH_LIMIT = 40;
    private static final int MOST_EXACT_DIGITS = 15;
    private static final int MOST_QUOTED_CHARS = 60;
    private static final String ELLIPSIS = "...";

    private Cells() {}

    /**
     * The speed in m/s, or NaN if the cell means "missing". A number such as 99 means "missing" only if it is not a
     * possible speed in this unit.
     *
     * @param anySign whether a negative value is accepted
     */
    static double speed(String cell, Unit unit, boolean anySign) throws BrokenRow {
        double value = number(cell);
        if (Double.isNaN(value)) {
            if (CALM.matcher(cell).matches()) {
                return 0;
            }
            if (MISSING.matcher(cell).matches()) {
                return Double.NaN;
            }
            Optional<Unit> own = unitIn(cell);
            if (own.isPresent()) {
                return speed(WITH_UNIT.matcher(cell).replaceFirst("${number}"), own.get(), anySign);
            }
            throw new BrokenRow("the speed '" + shortened(cell) + "' is not a number");
        }
        double speed = unit.toMetresPerSecond(value) + 0.0;
        if ((anySign || speed >= 0) && Math.abs(speed) <= MOST_METRES_PER_SECOND) {
            return speed;
        }
        if (mayMeanMissing(cell)) {
            return Double.NaN;
        }
        throw new BrokenRow("the speed " + shortened(cell) + " " + unit + " is impossible");
    }

    /** The unit that follows the number in a cell, as in "6.0 mph". It counts before any other. */
    static Optional<Unit> unitIn(String cell) {
        Matcher parts = WITH_UNIT.matcher(cell);
        return parts.matches() ? Unit.named(parts.group("unit").strip()) : Optional.empty();
    }

    /** Like {@link #speed}, for a gust, which may be higher. */
    static double gust(String cell, Unit unit) throws BrokenRow {
        double gust = unit.toMetresPerSecond(number(cell));

        return gust > MOST_METRES_PER_SECOND && gust <= Reading.MAX_GUST && !mayMeanMissing(cell)
                ? gust
                : speed(cell, unit, false);
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    /** Whether a cell is a number such as -999, which loggers write for "missing" where it cannot be a true value. */
    static boolean mayMeanMissing(String cell) {
        return MISSING_NUMBER.matcher(cell.replace(',', '.')).matches();
    }

    /**
     * The number in a cell, or NaN if there is none. A comma is taken as the decimal mark, since no speed or direction
     * is large enough for a thousands separator.
     */
    static double number(String cell) {
        double plain = plainNumber(cell);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        String text = Normalizer.normalize(cell, Normalizer.Form.NFKC)
                .replace(',', '.')
                .replace('\u2212', '-');
        return text.length() < NUMBER_LENGTH_LIMIT && NUMBER.matcher(text).matches()
                ? Double.parseDouble(text)
                : Double.NaN;
    }

    /**
     * Reads such as 5.25 several times faster than a pattern and the general parser; NaN for any other spelling. The result is the same, since up to 15
     * digits and their power of ten are exact as doubles, and a division is rounded once.
     */
    private static double plainNumber(String cell) {
        long digits = 0;
        long scale = 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9' && i < MOST_EXACT_DIGITS) {
                digits = 10 * digits + c - '0';
                scale *= 10;
            } else if ((c == '.' || c == ',') && scale == 0 && i > 0) {
                scale = 1;
            } else {
                return Double.NaN;
            }
        }
        return cell.isEmpty() ? Double.NaN : (double) digits / Math.max(1, scale);
    }

    /** The id in a cell. windsift's own CSV puts an apostrophe before an id that looks like a formula. */
    static String id(String cell) {
        return cell.startsWith("'") ? cell.replaceFirst("^'('*\\s*[=+\\-@])", "$1") : cell;
    }

    /** Cuts text to a length that a message can quote. */
    static String shortened(String text) {
        return text.length() > MOST_QUOTED_CHARS
                ? text.substring(0, MOST_QUOTED_CHARS - ELLIPSIS.length()) + ELLIPSIS
                : text;
    }
}
