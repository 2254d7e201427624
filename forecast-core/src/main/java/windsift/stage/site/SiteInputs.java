package windsift.stage.site;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns {@link Situation situations} into the site model's inputs. Each is scaled to a spread that says how much it matters, so that the kernel's
 * distance means the same at every site. A source is given as its departure from the mix, so one that is missing is simply taken to agree.
 *
 * @param levels for each slot, what brings its speeds to a mean of 1; then the same for the mix
 * @param own for each slot, how much it counts as one of the site's own sources, from 0 to 1; -1 for a neighbour's
 * @param means those of the inputs in the examples
 * @param scales what each input is multiplied by, once its mean is taken off
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SiteInputs(float[] levels, float[] own, float[] means, float[] scales) {
    /** The mean squared distance of an example from their middle is the inverse of this. */
    private static final double WIDTH = 2;

    /** An input is left out until so many examples have it. */
    private static final int LEAST_EXAMPLES = 48;

    /** Hears each input, with the spread that it is to have. */
    private interface Sink {
        void add(double spread, double value);
    }

    /** Those that suit some examples. */
    static SiteInputs forExamples(List<float[]> examples, float[] own) {
        var plain = new SiteInputs(levelsIn(examples, own.length), own, new float[0], new float[0]);
        List<Double> spreads = new ArrayList<>();
        plain.list(examples.get(0), (spread, value) -> spreads.add(spread));
        var counts = new int[spreads.size()];
        var sums = new double[counts.length];
        var squares = new double[counts.length];
        for (float[] example : examples) {
            float[] inputs = plain.unscaled(example, counts.length);
            for (int i = 0; i < inputs.length; i++) {
                if (!Float.isNaN(inputs[i])) {
                    counts[i]++;
                    sums[i] += inputs[i];
                    squares[i] += (double) inputs[i] * inputs[i];
                }
            }
        }
        var means = new float[counts.length];
        var factors = new double[counts.length];
        double variance = 1e-9;
        for (int i = 0; i < counts.length; i++) {
            double mean = sums[i] / Math.max(1, counts[i]);
            double deviation = Math.sqrt(Math.max(0, squares[i] / Math.max(1, counts[i]) - mean * mean));
            if (counts[i] >= LEAST_EXAMPLES && deviation > 1e-3) {
                means[i] = (float) mean;
                factors[i] = spreads.get(i) / deviation;
                variance += spreads.get(i) * spreads.get(i);
            }
        }
        var scales = new float[counts.length];
        for (int i = 0; i < scales.length; i++) {
            scales[i] = (float) (factors[i] / Math.sqrt(WIDTH * variance));
        }
        return new SiteInputs(plain.levels, own, means, scales);
    }

    /** A source's level is set beside the mix's in the hours that it has, since those may be of another season. */
    private static float[] levelsIn(List<float[]> examples, int slots) {
        var levels = new float[slots + 1];
        levels[slots] = (float) (1
                / (0.1
                        + examples.stream()
                                .mapToDouble(example -> Situation.speed(example, 2))
                                .average()
                                .orElseThrow()));
        for (int slot = 0; slot < slots; slot++) {
            double mixed = 1;
            double alone = 1;
            for (float[] example : examples) {
                if (!Float.isNaN(example[Situation.columnOf(slot)])) {
                    mixed += Situation.speed(example, 2);
                    alone += example[Situation.columnOf(slot)];
                }
            }
            levels[slot] = (float) (levels[slots] * mixed / alone);
        }
        return levels;
    }

    float[] of(float[] situation) {
        float[] inputs = unscaled(situation, means.length);
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = Float.isNaN(inputs[i]) ? 0 : (inputs[i] - means[i]) * scales[i];
        }
        return inputs;
    }

    private float[] unscaled(float[] situation, int count) {
        FloatBuffer inputs = FloatBuffer.allocate(count);
        list(situation, (spread, value) -> inputs.put((float) value));
        return inputs.array();
    }

    private void list(float[] row, Sink inputs) {
        double level = levels[own.length];
        inputs.add(1.1, bent(level * Situation.speed(row, 1)));
        inputs.add(1, bent(level * Situation.speed(row, Situation.REACH)));
        for (int i = 1; i < Situation.SPEEDS - 1; i++) {
            inputs.add(i == Situation.REACH ? 0.7 : 0.4, bent(level * row[i]));
        }
        inputs.add(1.7, row[Situation.EAST] / Situation.vectorSpeed(row));
        inputs.add(1.7, row[Situation.NORTH] / Situation.vectorSpeed(row));
        inputs.add(0.6, row[Situation.DAY_SIN]);
        inputs.add(0.6, row[Situation.DAY_COS]);
        inputs.add(0.3, level * row[Situation.TURN]);
        inputs.add(0.3, level * row[Situation.REVISION]);
        inputs.add(0.5, Math.max(0, row[Situation.LEAD]));
        listSlots(row, inputs);
    }

    /** A lone source is the mix, and adds nothing. */
    private void listSlots(float[] row, Sink inputs) {
        double level = levels[own.length];
        double mixed = level * Situation.speed(row, 2);
        double sources = 0;
        for (float weight : own) {
            sources += Math.max(0, weight);
        }
        double squares = 0;
        double weights = 1e-6;
        for (int slot = 0; slot < own.length; slot++) {
            int at = Situation.columnOf(slot);
            double departure = levels[slot] * row[at] - mixed;
            if (own[slot] < 0) {
                inputs.add(0.3, departure);
                inputs.add(0.25, levels[slot] * row[at + 1] - level * row[Situation.EAST]);
                inputs.add(0.25, levels[slot] * row[at + 2] - level * row[Situation.NORTH]);
            } else if (sources > own[slot]) {
                inputs.add(0.8 * own[slot] / Math.sqrt(sources), departure / (mixed + 0.3));
                squares += Double.isNaN(departure) ? 0 : own[slot] * departure * departure;
                weights += Double.isNaN(departure) ? 0 : own[slot];
            }
        }
        // How far the sources disagree.
        inputs.add(0.3, Math.sqrt(squares / weights));
    }

    /** Brings storms nearer to each other, since they are rare. It is close to tanh(x / 2). */
    private static double bent(double shareOfMean) {
        return shareOfMean / Math.sqrt(4 + shareOfMean * shareOfMean);
    }
}
