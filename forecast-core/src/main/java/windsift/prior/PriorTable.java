package windsift.prior;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A trained prior. As text, it has a line for each place of each part's grid: the part, the step, the horizon, the age, and
 * then the weights. A line that starts with # is a comment.
 */
public final class PriorTable implements Priors {
    public static final PriorTable EMPTY = new PriorTable(Map.of());

    private static final MathContext WRITTEN_DIGITS = new MathContext(3);

    // The words of a line.
    private static final int PART = 0;
    private static final int STEP = 1;
    private static final int HORIZON = 2;
    private static final int AGE = 3;
    private static final int FIRST_WEIGHT = 4;

    private record Key(PriorPart part, Duration step) {}

    private final Map<Key, PriorWeights> parts;

    private PriorTable(Map<Key, PriorWeights> parts) {
        this.parts = parts;
    }

    /** Reads what {@link #text} wrote. */
    public static PriorTable parse(String text) {
        Map<Key, double[][][]> grids = new LinkedHashMap<>();
        text.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).forEach(line -> {
            List<String> words = List.of(line.split(" ", -1));
            double[][][] grid = grids.computeIfAbsent(
                    new Key(PriorPart.valueOf(words.get(PART)), Duration.parse(words.get(STEP))),
                    absent -> new double[PriorWeights.HORIZONS.size()][PriorWeights.AGES.size()][]);
            int horizon = PriorWeights.HORIZONS.indexOf(Integer.valueOf(words.get(HORIZON)));
            int age = PriorWeights.AGES.indexOf(Integer.valueOf(words.get(AGE)));
            grid[horizon][age] = words.stream()
                    .skip(FIRST_WEIGHT)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        });
        Map<Key, PriorWeights> parts = new LinkedHashMap<>();
        grids.forEach((key, grid) -> parts.put(key, new PriorWeights(grid)));
        return new PriorTable(parts);
    }

    @Override
    public Optional<PriorModel> open(PriorPart part, Duration step) {
        return Optional.ofNullable(parts.get(new Key(part, step)));
    }

    /** This table with one more part. */
    public PriorTable with(PriorPart part, Duration step, PriorWeights weights) {
        Map<Key, PriorWeights> more = new LinkedHashMap<>(parts);
        more.put(new Key(part, step), weights);
        return new PriorTable(more);
    }

    public String text() {
        var text = new StringBuilder();
        parts.forEach((key, weights) -> {
            for (int horizon = 0; horizon < PriorWeights.HORIZONS.size(); horizon++) {
                for (int age = 0; age < PriorWeights.AGES.size(); age++) {
                    text.append("%s %s %s %s %s\n"
                            .formatted(
                                    key.part(),
                                    key.step(),
                                    PriorWeights.HORIZONS.get(horizon),
                                    PriorWeights.AGES.get(age),
                                    wordsOf(weights.at(horizon, age))));
                }
            }
        });
        return text.toString();
    }

    private static String wordsOf(double[] weights) {
        return Arrays.stream(weights)
                .mapToObj(weight -> new BigDecimal(weight, WRITTEN_DIGITS).toPlainString())
                .collect(Collectors.joining(" "));
    }
}
