package windsift.papers;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.Learner;
import windsift.learn.LsSvm;
import windsift.learn.NeuralNetwork;
import windsift.learn.Pacf;
import windsift.learn.RankedKnn;
import windsift.learn.Standardised;
import windsift.learn.Svr;
import windsift.model.KalmanPredictor;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Signal;
import windsift.state.Memory;
import windsift.targets.Series;

/** The papers' learners, each with the inputs that its paper gives it. */
public final class Learners {
    private static final int MOST_LAGS = 12;
    private static final int MOST_KNN_LAGS = 6;
    private static final int PACF_VALUES = 1000;

    private Learners() {}

    public static SignalModel svr() {
        return lagsByPacf(past -> new Standardised(new Svr()), 400);
    }

    public static SignalModel network() {
        return lagsByPacf(past -> new Standardised(new NeuralNetwork(8, past.seed())), 1000);
    }

    /** LS-SVM with its paper's C = 100, σ = 50 and N = 1,000 examples. */
    public static SignalModel lsSvm() {
        return lagsByPacf(past -> new LsSvm(100, 50 * 50), 1000);
    }

    public static SignalModel knn() {
        return (signal, past, memory) -> knn(List.of(signal), signal, past, memory);
    }

    /**
     * A kNN that averages the target's values after the nearest examples. Distance is over the lags of all features.
     */
    public static Predictor knn(List<Signal> features, Signal target, Past past, Memory memory) {
        var exampleMaker = new RetrainedPredictor.ExampleMaker() {
            @Override
            public int lags() {
                return MOST_KNN_LAGS;
            }

            @Override
            public double[] inputs(long row, int lags) {
                var inputs = new double[lags * features.size()];
                Arrays.setAll(
                        inputs, i -> features.get(i % features.size()).lagged(past.series(), row, i / features.size()));
                return inputs;
            }

            @Override
            public double targetBaseline(long row) {
                return 0;
            }
        };
        return new RetrainedPredictor(past, memory, target, exampleMaker, new RankedKnn(features.size()), 700);
    }

    /** AR of order two with a constant, its weights tracked by a Kalman filter. */
    public static SignalModel arKalman() {
        return (signal, past, memory) -> {
            Series series = past.series();
            double[] mean = memory.doubles("mean", 1);
            Supplier<Inputs> inputs = () -> {
                long now = series.now();
                double value = signal.at(now);
                Averages.update(mean, 0, value, now + 1.0, Averages.LONG);
                return new Inputs().add(value - mean[0], value - signal.lagged(series, now, 1), 1);
            };
            return new KalmanPredictor(past, memory, signal, 3, inputs, new Prior(0.1, 1e-7));
        };
    }

    /**
     * A retrained learner on as many lags as have a significant partial autocorrelation. Its inputs are the newest
     * value and the differences between successive lags. Its targets are changes rather than values, because a kernel
     * model cannot follow a slow mode beyond the range that it was fitted on.
     */
    private static SignalModel lagsByPacf(Function<Past, Learner> learner, int examples) {
        return (signal, past, memory) -> {
            Series series = past.series();
            var exampleMaker = new RetrainedPredictor.ExampleMaker() {
                @Override
                public int lags() {
                    double[] values = signal.latest(series, PACF_VALUES);
                    double bound = Pacf.bound(values.length);
                    return (int) Math.max(
                            1,
                            Arrays.stream(Pacf.of(values, MOST_LAGS))
                                    .filter(p -> Math.abs(p) > bound)
                                    .count());
                }

                @Override
                public double[] inputs(long row, int lags) {
                    var inputs = new double[lags];
                    Arrays.setAll(
                            inputs,
                            i -> i == 0
                                    ? signal.at(row)
                                    : signal.lagged(series, row, i - 1) - signal.lagged(series, row, i));
                    return inputs;
                }

                @Override
                public double targetBaseline(long row) {
                    return signal.at(row);
                }
            };
            return new RetrainedPredictor(past, memory, signal, exampleMaker, learner.apply(past), examples);
        };
    }
}
