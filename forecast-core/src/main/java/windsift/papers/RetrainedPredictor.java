package windsift.papers;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import windsift.learn.Learner;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Signal;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Series;

/** A learner on lagged values, fitted again from time to time to the latest examples. */
final class RetrainedPredictor implements Predictor {
    private static final int FEWEST_EXAMPLES = 24;
    // These fits take up to a second for each signal, so they fall due less often than hybrid's.
    private static final int INTERVAL_FACTOR = 4;

    /** Makes a learner's examples from a signal. */
    interface ExampleMaker {
        /** The number of lags to give the learner. */
        int lags();

        double[] inputs(long row, int lags);

        /** What the targets are measured from: the origin's value to learn changes, or zero to learn values. */
        double targetBaseline(long row);
    }

    private final Past past;
    private final Series series;
    private final Signal target;
    private final ExampleMaker exampleMaker;
    private final Learner learner;
    private final int examples;
    private final int horizons;
    private final Fitted model;
    private final long[] lags;

    /** 1 at each horizon that had too few outcomes to be fitted, as have those between a slow sensor's readings. */
    private final long[] unfitted;

    RetrainedPredictor(
            Past past, Memory memory, Signal target, ExampleMaker exampleMaker, Learner learner, int examples) {
        this.past = past;
        this.target = target;
        this.exampleMaker = exampleMaker;
        this.learner = learner;
        this.examples = examples;
        series = past.series();
        horizons = past.settings().horizon();
        model = memory.fitted("model");
        lags = memory.longs("lags", 1);
        unfitted = memory.longs("unfitted", horizons);
    }

    static boolean isDue(Past past) {
        return past.isRetrainingDue(INTERVAL_FACTOR);
    }

    @Override
    public void learn(Observation newest) {
        if (isDue(past)) {
            retrain();
        }
    }

    @Override
    public double[] forecast() {
        if (!model.isPresent()) {
            return new double[horizons];
        }
        long now = series.now();
        double[] predicted = learner.predict(model.get(), exampleMaker.inputs(now, (int) lags[0]));
        var changes = new double[horizons];
        for (int i = 0, next = 0; i < horizons; i++) {
            changes[i] = unfitted[i] == 0 ? predicted[next++] + exampleMaker.targetBaseline(now) - target.at(now) : 0;
        }
        return changes;
    }

    @Override
    public Optional<String> standIn() {
        return model.isPresent() ? Optional.empty() : Optional.of(Predictor.PERSISTENCE);
    }

    /** Filled-in values must not be learned, so an origin is an example only for the horizons at which its outcome was measured. */
    private void retrain() {
        int lagCount = exampleMaker.lags();

        long[] origins = originsFrom(series.oldest() + lagCount);
        int[] fitted = IntStream.rangeClosed(1, horizons)
                .filter(horizon -> Arrays.stream(origins)
                                .filter(origin -> series.hasOutcome(origin, horizon))
                                .count()
                        >= FEWEST_EXAMPLES)
                .toArray();
        if (fitted.length == 0) {
            return;
        }

        var inputs = new double[origins.length][];
        var targets = new double[origins.length][];
        for (int i = 0; i < origins.length; i++) {
            long origin = origins[i];
            inputs[i] = exampleMaker.inputs(origin, lagCount);
            targets[i] = Arrays.stream(fitted)
                    .mapToDouble(horizon -> series.hasOutcome(origin, horizon)
                            ? target.at(origin + horizon) - exampleMaker.targetBaseline(origin)
                            : Double.NaN)
                    .toArray();
        }
        model.set(learner.fit(inputs, targets));
        lags[0] = lagCount;
        Arrays.setAll(unfitted, i -> Arrays.binarySearch(fitted, i + 1) < 0 ? 1 : 0);
    }

    private long[] originsFrom(long first) {
        return LongStream.iterate(series.now() - horizons, origin -> origin >= first, origin -> origin - 1)
                .filter(origin -> series.hasAnyOutcome(origin, horizons))
                .limit(examples)
                .sorted()
                .toArray();
    }
}
