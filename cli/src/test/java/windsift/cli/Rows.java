package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares many rows. AssertJ's own message shows only the first and last of a long list, which may hide every difference. */
final class Rows {
    private static final int MOST_SHOWN = 60;

    private Rows() {}

    static void assertSame(List<String> actual, List<String> expected) {
        assertThat(actual).withFailMessage(() -> difference(actual, expected)).isEqualTo(expected);
    }

    private static String difference(List<String> actual, List<String> expected) {
        Map<String, Integer> surplus = new TreeMap<>();
        actual.forEach(row -> surplus.merge(row, 1, Integer::sum));
        expected.forEach(row -> surplus.merge(row, -1, Integer::sum));
        surplus.values().removeIf(count -> count == 0);
        String heading = actual.size() + " rows for " + expected.size() + "; " + surplus.size()
                + " are too many (+) or missing (-):\n";
        return surplus.entrySet().stream()
                .limit(MOST_SHOWN)
                .map(row -> (row.getValue() > 0 ? "+ " : "- ") + row.getKey())
                .collect(Collectors.joining("\n", heading, ""));
    }

    /** The rows have the same first three cells, and their numbers differ by under 5% on average. */
    static void assertNear(List<String> actual, List<String> expected) {
        assertSame(keysOf(actual), keysOf(expected));
        double[] numbers = numbersOf(actual);
        double[] wanted = numbersOf(expected);
        assertThat(numbers).hasSameSizeAs(wanted);
        assertThat(IntStream.range(0, wanted.length)
                        .mapToDouble(i -> Math.abs(numbers[i] - wanted[i]))
                        .sum())
                .isLessThan(0.05 * Arrays.stream(wanted).map(Math::abs).sum());
    }

    private static List<String> keysOf(List<String> rows) {
        return rows.stream()
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(0, 3)))
                .toList();
    }

    private static double[] numbersOf(List<String> rows) {
        return rows.stream()
                .flatMap(row -> Stream.of(row.split(",", -1)))
                .filter(cell -> cell.matches("-?[0-9.]+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
