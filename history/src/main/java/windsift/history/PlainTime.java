package windsift.history;

import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads the commonest spelling of a time, as in 2024-03-01T00:10:00Z, several times faster than a pattern can. */
final class PlainTime {
    private static final String SHAPE = "0000-00-00T00:00:00";
    private static final int WITHOUT_SECONDS = "0000-00-00T00:00".length();

    private PlainTime() {}

    /** Null for any other spelling. */
    static @Nullable ParsedTime parseOrNull(String text) {
        boolean inUtc = text.endsWith("Z");
        int length = text.length() - (inUtc ? 1 : 0);
        if (length != SHAPE.length() && length != WITHOUT_SECONDS) {
            return null;
        }
        for (int i = 0; i < length; i++) {
            char found = text.charAt(i);
            char wanted = SHAPE.charAt(i);
            if (wanted == '0' ? found < '0' || found > '9' : found != wanted && !(wanted == 'T' && found == ' ')) {
                return null;
            }
        }
        var date = LocalDate.of(ParsedTime.year(text.substring(0, 4)), pair(text, 5), pair(text, 8));
        return new ParsedTime(
                ParsedTime.at(date, pair(text, 11), pair(text, 14), length == WITHOUT_SECONDS ? 0 : pair(text, 17)),
                inUtc ? ZoneOffset.UTC : null);
    }

    private static int pair(String text, int at) {
        return Integer.parseInt(text, at, at + 2, 10);
    }
}
