package windsift.output;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import windsift.wire.Csv;

/** A decomposition as the CSV that {@code decompose} prints. */
public final class ModeCsv {
    private static final int DECIMALS = 12;

    private ModeCsv() {}

    public static String header(int modes) {
        return IntStream.rangeClosed(1, modes)
                .mapToObj(mode -> "imf" + mode)
                .collect(Collectors.joining(",", "timestamp,", ",residue\n"));
    }

    public static String row(Instant time, double[] modesAndResidue) {
        var line = new StringBuilder(time.toString());
        Arrays.stream(modesAndResidue).forEach(value -> Csv.appendNumber(line, value, DECIMALS));
        return line.append('\n').toString();
    }
}
