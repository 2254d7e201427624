package windsift.upgrade;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import windsift.state.Memory;

/**
 * Takes a checkpoint from revision 2 to revision 3 with all that it has learned. Revision 2 had three kinds of regression and three
 * of correction, each with its own layout. Only some of the outcomes that it still awaited teach nothing.
 */
final class ModelUpgrade {
    /** A merit's numbers for each horizon: the count, the squared error, and a product and a square for each of two memories. */
    private static final int MERIT = 6;

    private static final int OUTPUTS = 3;

    private final Memory memory;
    private final Map<String, Object> arrays;

    private ModelUpgrade(Memory memory) {
        this.memory = memory;
        arrays = memory.arrays();
    }

    /** Rewrites the arrays of a sensor's or a farm's model. One of another revision is left to be rebuilt. */
    static void apply(Memory memory) {
        var upgrade = new ModelUpgrade(memory);
        if (upgrade.arrays.get("header") instanceof long[] header && header[0] == 2) {
            header[0] = 3;
            upgrade.namesOf("(.*weather/revision|targets.revision)").forEach(upgrade::raiseRevision);
            upgrade.namesOf("(.*weather/outlook/)state").forEach(memory::remove);
            upgrade.namesOf("(.*/)covariance").forEach(upgrade::narrowWeights);
            upgrade.namesOf("(.*)block0/prior").forEach(upgrade::joinBlocks);
            upgrade.namesOf("(.*/)(?:corrections|gaps)").forEach(upgrade::gatherMerit);
            upgrade.namesOf("(.*/)at1/usefulness").forEach(upgrade::joinMerits);
        }
    }

    /** The pattern's first group in each name that matches, in the order in which the arrays were made. */
    private List<String> namesOf(String pattern) {
        return arrays.keySet().stream()
                .map(Pattern.compile(pattern)::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1))
                .toList();
    }

    private void raiseRevision(String name) {
        long[] revision = memory.longs(name, 1);
        revision[0] += revision[0] == 2 ? 1 : 0;
    }

    private void narrowWeights(String part) {
        if (arrays.get(part + "weights") instanceof double[] weights) {
            var floats = new float[weights.length];
            IntStream.range(0, weights.length).forEach(i -> floats[i] = (float) weights[i]);
            arrays.put(part + "weights", floats);
        }
    }

    /** Each block of inputs had its rows of the covariance's triangle, and for each output that was in use its weights by horizon. */
    private void joinBlocks(String part) {
        List<String> blocks = namesOf("(" + part + "block\\d+/)prior");
        double[] covariance = joined(blocks, "covariance");
        int inputs = sideOf(covariance.length);
        int cells = 0;
        for (String block : blocks) {
            int first = sideOf(cells);
            cells += numbers(block + "covariance").length;
            int size = sideOf(cells) - first;
            for (int output = 0; output < OUTPUTS; output++) {
                double[] old = numbers(block + "weights" + output);
                for (int i = 0; i < old.length; i++) {
                    float[] weights = memory.floats(part + "weights", old.length / size * OUTPUTS * inputs);
                    weights[(i / size * OUTPUTS + output) * inputs + first + i % size] = (float) old[i];
                }
            }
        }
        memory.remove(part + "block");
        memory.remove(part + "origins");
        arrays.put(part + "covariance", covariance);
    }

    private static int sideOf(int triangle) {
        return (int) Math.sqrt(2.0 * triangle);
    }

    /** The prior's corrections kept sums, and the others means. Both memories start from those. */
    private void gatherMerit(String part) {
        boolean hasGaps = arrays.containsKey(part + "gaps");
        List<String> names = List.of(
                part + "outcomes", part + "errors", part + "products", part + (hasGaps ? "gaps" : "corrections"));
        double[][] old = names.stream().map(this::numbers).toArray(double[][]::new);
        names.forEach(arrays::remove);
        double[] merit = memory.doubles(part + "merit", MERIT * old[0].length);
        for (int place = 0; place < old[0].length; place++) {
            double per = arrays.containsKey(part + "age") ? Math.max(1, old[0][place]) : 1;
            double product = old[2][place] / per;
            double square = old[3][place] / per;
            double error = hasGaps ? square : old[1][place] / per;
            System.arraycopy(
                    new double[] {old[0][place], error, product, square, product, square},
                    0,
                    merit,
                    MERIT * place,
                    MERIT);
        }
        if (hasGaps) {
            // The gaps that were issued are in another unit.
            memory.remove(part + "issued");
        }
    }

    private void joinMerits(String part) {
        List<String> horizons = namesOf("(" + part + "at\\d+/)usefulness");
        arrays.put(part + "merit", joined(horizons, "usefulness"));
        horizons.forEach(horizon -> arrays.remove(horizon + "usefulness"));
    }

    private double[] joined(List<String> parts, String name) {
        return parts.stream()
                .flatMapToDouble(part -> Arrays.stream(numbers(part + name)))
                .toArray();
    }

    /** Empty if there is no such array. */
    private double[] numbers(String name) {
        return arrays.get(name) instanceof float[] floats
                ? IntStream.range(0, floats.length).mapToDouble(i -> floats[i]).toArray()
                : (double[]) arrays.getOrDefault(name, new double[0]);
    }
}
