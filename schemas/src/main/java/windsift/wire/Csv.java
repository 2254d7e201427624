package windsift.wire;

import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Writes text and numbers as cells of a CSV file. */
public final class Csv {
    private static final Pattern LOOKS_LIKE_FORMULA = Pattern.compile("'*\\s*[=+\\-@].*", Pattern.DOTALL);
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> 10 * power).limit(13).toArray();

    private Csv() {}

    /**
     * Makes a cell of a user's text, quoted if it must be. Text that a spreadsheet would run as a formula gets a
     * leading apostrophe.
     */
    public static String text(String text) {
        String safe = LOOKS_LIKE_FORMULA.matcher(text).matches() ? "'" + text : text;
        return safe.chars().anyMatch(c -> ",;\"\r\n\t".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /**
     * Appends a comma and a number, or only the comma if the number is not finite. The digits are worked out here
     * because {@code String.format} would take most of a backtest's time.
     */
    public static void appendNumber(StringBuilder line, double value, int decimals) {
        line.append(',');
        if (Double.isFinite(value)) {
            long unit = POWERS_OF_TEN[decimals];
            long scaled = Math.round(Math.abs(value) * unit);
            line.append(value < 0 && scaled > 0 ? "-" : "").append(scaled / unit);
            int point = line.length();
            line.append(unit + scaled % unit).setCharAt(point, '.');
        }
    }
}
