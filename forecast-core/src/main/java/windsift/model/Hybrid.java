package windsift.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.LongStream;
import windsift.decompose.SlidingDecomposition;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.KeptHorizons;
import windsift.learn.Knn;
import windsift.learn.Learner;
import windsift.learn.LsSvm;
import windsift.learn.Scaler;
import windsift.model.Trends.Span;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.targets.Observation;
import windsift.targets.Series;

/**
 * Forecasts the change of each mode, and sums the changes.
 *
 * <p>Every mode has a linear model with Kalman-filtered weights. The fast modes, which are the weakly autocorrelated
 * ones, also have a retrained LS-SVM or kNN, fitted to the residuals of their linear models. Every model takes all the
 * modes as inputs, because the modes' errors at the window's end are large and cancel each other. The LS-SVM and the
 * kNN are linear in their targets, so one fit to the fast modes' summed residuals equals the sum of separate fits.
 */
public final class Hybrid implements Predictor {
    private static final Prior PRIOR = new Prior(2e-3, 5e-8);
    private static final int SLOPE_INPUTS = 3;
    private static final int OTHER_INPUTS = 10;

    private static final int EXAMPLES = 300;
    private static final int FEWEST_EXAMPLES = 40;
    // Neighbouring origins are nearly the same example, so taking every fourth covers more weather at the same cost.
    private static final int STRIDE = 4;

    private final Past past;
    private final Series series;
    private final Modes modes;
    private final int horizons;
    private final Scaler scaler;
    private final Table pastInputs;
    private final KalmanRegression linear;
    private final Learner learner;
    private final Fitted fastModel;
    private final double[] pacf;
    private double[] newestInputs = {};

    public Hybrid(Past past, Memory memory) {
        this.past = past;
        series = past.series();
        modes = past.modes(past.settings().decomposition().method(), () -> continuation(past.trends()));
        horizons = past.settings().horizon();
        int inputs = modes.count() + SLOPE_INPUTS + OTHER_INPUTS;
        scaler = new Scaler(memory, inputs);
        pastInputs = memory.table("inputs", inputs, STRIDE * EXAMPLES + horizons);
        linear = new KalmanRegression(memory, PRIOR.forInputs(inputs), modes.count(), KeptHorizons.all(horizons));
        learner = switch (past.fastLearner()) {
            case LSSVM -> new LsSvm(0.1, 2 * inputs);
            case KNN -> new Knn(200);
        };
        fastModel = memory.fitted("fast");
        pacf = memory.doubles("pacf", modes.count());
    }

    @Override
    public void learn(Observation newest) {
        long now = series.now();
        newestInputs = scaler.scale(inputs(), newest.isTrusted());
        pastInputs.append(newestInputs);
        linear.addOrigin(newestInputs, newest.isTrusted());
        for (int horizon = 1; horizon <= horizons; horizon++) {
            if (series.hasOutcome(now - horizon, horizon)) {
                for (int mode = 0; mode < modes.count(); mode++) {
                    linear.learn(horizon, mode, changeOf(mode, now - horizon, horizon));
                }
            }
        }
        if (past.isRetrainingDue(1)) {
            retrain();
        }
        pastInputs.unloadAllBut(1);
        modes.unloadAllBut(horizons + 1);
    }

    @Override
    public double[] forecast() {
        double[] change = fastModel.isPresent() ? learner.predict(fastModel.get(), newestInputs) : new double[horizons];
        for (int horizon = 1; horizon <= horizons; horizon++) {
            for (int mode = 0; mode < modes.count(); mode++) {
                change[horizon - 1] += linear.predict(horizon, mode);
            }
        }
        return change;
    }

    @Override
    public void explain(Explanation explanation) {
        String fast = past.fastLearner().name().toLowerCase(Locale.ROOT);
        for (int mode = 0; mode < modes.count() && fastModel.isPresent(); mode++) {
            explanation.route(pacf[mode], isFast(mode) ? fast : "ar-kalman");
        }
    }

    /**
     * A rough forecast that extends the window before it is sifted: the newest speed's departure from the recent mean
     * decays to 60% of its size.
     */
    private static double[] continuation(Trends trends) {
        double departure = trends.value() - trends.mean(Span.S4);
        var speeds = new double[SlidingDecomposition.MOST_CONTINUATION];
        double fading = 0.4;
        for (int i = 0; i < speeds.length; i++) {
            fading *= 0.6;
            speeds[i] = trends.mean(Span.S4) + (0.6 + fading) * departure;
        }
        return speeds;
    }

    private Inputs inputs() {
        long now = series.now();
        Trends trends = past.trends();
        var inputs = new Inputs();
        int residue = modes.count() - 1;
        for (int mode = 0; mode < residue; mode++) {
            inputs.add(modes.at(now, mode));
        }
        inputs.add(modes.at(now, residue) - (trends.value() - trends.level()));
        for (int mode = 0; mode < SLOPE_INPUTS; mode++) {
            inputs.add(mode < residue && series.stretch() > 1 ? changeOf(mode, now - 1, 1) : 0);
        }
        return inputs.add(trends.level(), 1)
                .add(trends.harmonics())
                .add(trends.east(), trends.north())
                .add(trends.east() - trends.east(Span.S12), trends.north() - trends.north(Span.S12));
    }

    private void retrain() {
        long[] origins = trainingOrigins();
        if (origins.length < FEWEST_EXAMPLES) {
            return;
        }
        Arrays.setAll(pacf, mode -> modes.signals().get(mode).lagOnePacf(series, STRIDE * EXAMPLES));
        var inputs = new double[origins.length][];
        Arrays.setAll(inputs, i -> pastInputs.read(origins[i], new double[pastInputs.width()]));
        var residuals = new double[origins.length][horizons];
        for (int mode = 0; mode < modes.count(); mode++) {
            for (int horizon = 1; horizon <= horizons && isFast(mode); horizon++) {
                for (int i = 0; i < origins.length; i++) {
                    // A missing outcome counts as a residual of zero, so that every horizon has the same examples.
                    if (series.hasOutcome(origins[i], horizon)) {
                        double predicted = linear.predict(horizon, mode, pastInputs, origins[i]);
                        residuals[i][horizon - 1] += changeOf(mode, origins[i], horizon) - predicted;
                    }
                }
            }
        }
        fastModel.set(learner.fit(inputs, residuals));
    }

    private long[] trainingOrigins() {
        LongStream.Builder origins = LongStream.builder();
        long origin = series.now() - horizons;
        while (origin >= pastInputs.oldest()) {
            boolean isExample = series.hasAnyOutcome(origin, horizons);
            if (isExample) {
                origins.add(origin);
            }
            origin -= isExample ? STRIDE : 1;
        }
        return origins.build().sorted().toArray();
    }

    private boolean isFast(int mode) {
        return mode < modes.count() - 1 && Math.abs(pacf[mode]) < Modes.WEAK_PACF;
    }

    private double changeOf(int mode, long origin, int horizon) {
        return modes.at(origin + horizon, mode) - modes.at(origin, mode);
    }
}
