package windsift.model;

import java.util.function.Supplier;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.Scaler;
import windsift.state.Memory;
import windsift.targets.Series;

/** A signal's change as a linear function of some inputs, with Kalman-filtered weights for each horizon. */
public final class KalmanPredictor implements Predictor {
    private final Series series;
    private final Signal signal;
    private final int horizons;
    private final Supplier<Inputs> inputs;
    private final Scaler scaler;
    private final KalmanRegression regression;

    public KalmanPredictor(
            Past past, Memory memory, Signal signal, int inputCount, Supplier<Inputs> inputs, Prior prior) {
        this.signal = signal;
        this.inputs = inputs;
        series = past.series();
        horizons = past.settings().horizon();
        scaler = new Scaler(memory, inputCount);
        regression = new KalmanRegression(memory, inputCount, 1, horizons, prior);
    }

    @Override
    public double[] advance() {
        long now = series.now();
        regression.addOrigin(scaler.scale(inputs.get(), series.isTrusted(now)), series.isTrusted(now));
        var change = new double[horizons];
        for (int horizon = 1; horizon <= horizons; horizon++) {
            if (series.hasOutcome(now - horizon, horizon)) {
                regression.learn(horizon, 0, signal.at(now) - signal.at(now - horizon));
            }
            change[horizon - 1] = regression.predict(horizon, 0);
        }
        return change;
    }
}
