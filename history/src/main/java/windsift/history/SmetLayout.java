package windsift.history;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import windsift.history.Lines.Line;

/**
 * Presents a SMET file as a table in SI units. Its header may give each column a multiplier, and an offset that is added
 * after it.
 */
final class SmetLayout implements UnaryOperator<String> {
    private static final String DATA = "[DATA]";
    private static final Pattern SIGNATURE = Pattern.compile("(?i)SMET [\\d.]+ ASCII\\s*");
    private static final Pattern COMMENT = Pattern.compile("[#;].*");

    private final Map<String, List<String>> header = new HashMap<>();
    private List<String> fields = List.of();
    private List<BigDecimal> multipliers = List.of();
    private List<BigDecimal> offsets = List.of();
    private double noData = Double.NaN;
    private boolean isInData;

    private SmetLayout() {}

    /** Wraps the opener if the sample is of such a file, and otherwise returns it unchanged. */
    static Lines.Opener adapt(Lines.Opener opener, List<Line> sample) {
        boolean isSmet = SIGNATURE.matcher(sample.get(0).text()).matches()
                && sample.stream().anyMatch(line -> line.text().strip().equalsIgnoreCase(DATA));
        return isSmet ? () -> new MappedLines(opener.open(), new SmetLayout()) : opener;
    }

    @Override
    public String apply(String line) {
        String text = COMMENT.matcher(line).replaceFirst("").strip();
        if (text.equalsIgnoreCase(DATA)) {
            return startData();
        }
        // Where files were joined, this comes again.
        if (SIGNATURE.matcher(text).matches() || text.equalsIgnoreCase("[HEADER]")) {
            header.clear();
            isInData = false;
            return "";
        }
        return isInData ? inSiUnits(wordsOf(text)) : takeHeaderLine(text);
    }

    /** Returns what the reader of tables must still see: the zone, and a line that is no entry. */
    private String takeHeaderLine(String text) {
        int equals = text.indexOf('=');
        if (equals < 0) {
            return text;
        }
        String key = text.substring(0, equals).strip().toLowerCase(Locale.ROOT);
        header.put(key, wordsOf(text.substring(equals + 1)));
        return key.equals("tz") ? text : "";
    }

    private String startData() {
        isInData = true;
        fields = header.getOrDefault("fields", List.of());
        multipliers = numberForEachField("units_multiplier", "1");
        offsets = numberForEachField("units_offset", "0");
        noData = Cells.number(
                header.getOrDefault("nodata", List.of()).stream().findFirst().orElse(""));
        return Dialect.joined(fields.stream());
    }

    private List<BigDecimal> numberForEachField(String key, String usual) {
        List<Double> numbers = header.getOrDefault(key, Collections.nCopies(fields.size(), usual)).stream()
                .map(Cells::number)
                .toList();
        if (numbers.size() != fields.size() || !numbers.stream().allMatch(Double::isFinite)) {
            throw new HistoryException("its line " + key + " must have a number for each of its fields. Correct it.");
        }
        return numbers.stream().map(BigDecimal::valueOf).toList();
    }

    private String inSiUnits(List<String> cells) {
        return Dialect.joined(IntStream.range(0, cells.size()).mapToObj(i -> inSiUnits(cells.get(i), i)));
    }

    private String inSiUnits(String cell, int field) {
        double value = Cells.number(cell);
        if (value == noData) {
            return "NaN";
        }
        if (field >= fields.size() || !Double.isFinite(value)) {
            return cell;
        }
        return BigDecimal.valueOf(value)
                .multiply(multipliers.get(field))
                .add(offsets.get(field))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static List<String> wordsOf(String text) {
        return Dialect.SPACES.split(text, Integer.MAX_VALUE);
    }
}
