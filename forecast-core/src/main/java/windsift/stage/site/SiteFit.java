package windsift.stage.site;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.learn.FixedSizeLsSvm;
import windsift.targets.Scale;

/** One target's site model as it was fitted at some time. */
record SiteFit(SiteInputs inputs, FixedSizeLsSvm machine) {
    private static final int CENTRES = 400;
    private static final int FIRST_PASS_CENTRES = 96;
    private static final double PENALTY = 1.5;

    /** An hour counts less if those around it were missed by over so many of the usual such misses, as in an outage that nobody announced. */
    private static final double USUAL_MISSES = 1.2;

    private static final int HOURS_AROUND = 12;

    // The machine's outputs.
    private static final int VALUE = 0;
    private static final int DOUBT = 1;

    /** No hour is taken to be surer than this. */
    private static final double LEAST_DOUBT = 0.25;

    /** The stored arrays are four of the inputs, these, and then the centres. */
    private static final int FIRST_WEIGHTS = 4;

    private static final int FIRST_CENTRES = 6;

    /**
     * What is expected of an hour.
     *
     * @param doubt how many times as large as usual its error is expected to be, on the target's scale
     */
    record Guess(double value, double doubt) {
        Guess movedTowards(Guess other, double share) {
            return new Guess(value + share * (other.value - value), doubt + share * (other.doubt - doubt));
        }
    }

    /** A first, coarse fit shows which hours are amiss, and how large the errors are. The second learns the values and those sizes. */
    static SiteFit to(List<float[]> examples, float[] own, Subject subject, Scale scale) {
        var inputs = SiteInputs.forExamples(examples, own);
        float[][] rows = examples.stream().map(inputs::of).toArray(float[][]::new);
        var outputs = new float[2][rows.length];
        for (int i = 0; i < rows.length; i++) {
            outputs[VALUE][i] = Examples.outcomeIn(examples.get(i), subject);
        }
        var importance = new float[rows.length];
        Arrays.fill(importance, 1);
        var coarse = FixedSizeLsSvm.fit(rows, new float[][] {outputs[VALUE]}, importance, FIRST_PASS_CENTRES, PENALTY);
        var misses = new double[rows.length];
        double usualError = 1e-6;
        for (int i = 0; i < rows.length; i++) {
            double expected = scale.possible(coarse.predict(rows[i])[VALUE]);
            misses[i] = outputs[VALUE][i] - expected;
            outputs[DOUBT][i] = (float) Math.abs(scale.to(outputs[VALUE][i]) - scale.to(expected));
            usualError += outputs[DOUBT][i] / (double) rows.length;
        }
        for (int i = 0; i < rows.length; i++) {
            outputs[DOUBT][i] /= (float) usualError;
        }
        return new SiteFit(inputs, FixedSizeLsSvm.fit(rows, outputs, importanceOf(misses), CENTRES, PENALTY));
    }

    private static float[] importanceOf(double[] misses) {
        var around = new double[misses.length];
        Arrays.setAll(
                around,
                i -> Arrays.stream(misses, Math.max(0, i - HOURS_AROUND), Math.min(misses.length, i + HOURS_AROUND + 1))
                        .sum());
        double most = USUAL_MISSES
                * USUAL_MISSES
                * Arrays.stream(around).map(miss -> miss * miss).average().orElseThrow();
        var importance = new float[misses.length];
        for (int i = 0; i < importance.length; i++) {
            importance[i] = around[i] * around[i] <= most ? 1 : (float) (most / (around[i] * around[i]));
        }
        return importance;
    }

    Guess at(float[] situation) {
        double[] outputs = machine.predict(inputs.of(situation));
        return new Guess(outputs[VALUE], Math.max(LEAST_DOUBT, outputs[DOUBT]));
    }

    /** How many of its centres had a still more extreme speed than a situation. */
    int centresBeyond(float[] situation) {
        float speed = inputs.of(situation)[0];
        float[] speeds = machine.centres()[0];
        int below = (int) IntStream.range(0, speeds.length)
                .filter(centre -> speeds[centre] < speed)
                .count();
        return Math.min(below, speeds.length - below);
    }

    float[][] toArrays() {
        return Stream.of(
                        new float[][] {inputs.levels(), inputs.own(), inputs.means(), inputs.scales()},
                        machine.weights(),
                        machine.centres())
                .flatMap(Arrays::stream)
                .toArray(float[][]::new);
    }

    static SiteFit of(float[][] arrays) {
        return new SiteFit(
                new SiteInputs(arrays[0], arrays[1], arrays[2], arrays[3]),
                new FixedSizeLsSvm(
                        Arrays.copyOfRange(arrays, FIRST_CENTRES, arrays.length),
                        Arrays.copyOfRange(arrays, FIRST_WEIGHTS, FIRST_CENTRES)));
    }
}
