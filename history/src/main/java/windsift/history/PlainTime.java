package windsift.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/**
 * Reads the commonest spellings of a time, as in 2024-03-01T00:10:00Z and 3/1/2024 0:10, several times faster than a
 * pattern can. They are five or six numbers, with a year of four digits first or third.
 */
final class PlainTime {
    /** What may follow each number but the last. */
    private static final List<String> SEPARATORS = List.of("-./", "-./", "T ", ":", ":");

    private static final int HOUR = 3;
    private static final int MINUTE = 4;
    private static final int SECOND = 5;
    private static final int YEAR_DIGITS = 4;

    private final int[] numbers = new int[SECOND + 1];
    private final int[] digits = new int[SECOND + 1];

    private PlainTime() {}

    /** Null for any other spelling. */
    static @Nullable ParsedTime parseOrNull(String text, DateOrder order) {
        boolean inUtc = text.endsWith("Z");
        var time = new PlainTime();
        if (!time.scan(text, text.length() - (inUtc ? 1 : 0))) {
            return null;
        }
        LocalDate date = time.dateOrNull(order);
        return date == null
                ? null
                : new ParsedTime(
                        ParsedTime.at(date, time.numbers[HOUR], time.numbers[MINUTE], time.numbers[SECOND]),
                        inUtc ? ZoneOffset.UTC : null);
    }

    /** Takes the numbers out of the text, and says whether it has nothing else and ends in a time of day. */
    private boolean scan(String text, int length) {
        int part = 0;
        for (int i = 0; i < length; i++) {
            char next = text.charAt(i);
            if (next >= '0' && next <= '9') {
                numbers[part] = 10 * numbers[part] + (next - '0');
                digits[part]++;
            } else if (part < SECOND && SEPARATORS.get(part).indexOf(next) >= 0) {
                part++;
            } else {
                return false;
            }
        }
        return isShort(HOUR) && digits[MINUTE] == 2 && digits[part] == 2;
    }

    private @Nullable LocalDate dateOrNull(DateOrder order) {
        if (digits[0] == YEAR_DIGITS && isShort(1) && isShort(2)) {
            return date(numbers[0], numbers[1], numbers[2]);
        }
        if (isShort(0) && isShort(1) && digits[2] == YEAR_DIGITS) {
            return order == DateOrder.MDY
                    ? date(numbers[2], numbers[0], numbers[1])
                    : date(numbers[2], numbers[1], numbers[0]);
        }
        return null;
    }

    private boolean isShort(int part) {
        return digits[part] == 1 || digits[part] == 2;
    }

    private static LocalDate date(int year, int month, int day) {
        return LocalDate.of(ParsedTime.plausibleYear(year), month, day);
    }
}
