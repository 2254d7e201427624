package windsift.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/**
 * Reads the commonest spellings of a time, as in 2024-03-01T00:10:00Z and 01.03.2024 00:10, several times faster than a
 * pattern can.
 */
final class PlainTime {
    // In a shape, 0 stands for a digit, - for any of the usual separators of a date, and T for a space too.
    private static final String YEAR_FIRST = "0000-00-00T00:00:00";
    private static final String YEAR_LAST = "00-00-0000T00:00:00";
    private static final int WITHOUT_SECONDS = "0000-00-00T00:00".length();

    private PlainTime() {}

    /** Null for any other spelling. */
    static @Nullable ParsedTime parseOrNull(String text, DateOrder order) {
        boolean inUtc = text.endsWith("Z");
        int length = text.length() - (inUtc ? 1 : 0);
        LocalDate date =
                length == YEAR_FIRST.length() || length == WITHOUT_SECONDS ? dateOrNull(text, length, order) : null;
        if (date == null) {
            return null;
        }
        return new ParsedTime(
                ParsedTime.at(date, pair(text, 11), pair(text, 14), length == WITHOUT_SECONDS ? 0 : pair(text, 17)),
                inUtc ? ZoneOffset.UTC : null);
    }

    private static @Nullable LocalDate dateOrNull(String text, int length, DateOrder order) {
        if (hasShape(text, length, YEAR_FIRST)) {
            return LocalDate.of(ParsedTime.year(text.substring(0, 4)), pair(text, 5), pair(text, 8));
        }
        if (!hasShape(text, length, YEAR_LAST)) {
            return null;
        }
        int year = ParsedTime.year(text.substring(6, 10));
        return order == DateOrder.MDY
                ? LocalDate.of(year, pair(text, 0), pair(text, 3))
                : LocalDate.of(year, pair(text, 3), pair(text, 0));
    }

    private static boolean hasShape(String text, int length, String shape) {
        for (int i = 0; i < length; i++) {
            if (!fits(text.charAt(i), shape.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean fits(char found, char wanted) {
        return switch (wanted) {
            case '0' -> found >= '0' && found <= '9';
            case '-' -> found == '-' || found == '.' || found == '/';
            case 'T' -> found == 'T' || found == ' ';
            default -> found == wanted;
        };
    }

    private static int pair(String text, int at) {
        return Integer.parseInt(text, at, at + 2, 10);
    }
}
