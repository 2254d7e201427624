package windsift.model;

import java.util.Arrays;
import java.util.function.Supplier;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.KeptHorizons;
import windsift.learn.Scaler;
import windsift.state.Memory;
import windsift.targets.Observation;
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
        regression = new KalmanRegression(memory, prior.forInputs(inputCount), 1, KeptHorizons.all(horizons));
    }

    @Override
    public void learn(Observation newest) {
        long now = series.now();
        regression.addOrigin(scaler.scale(inputs.get(), newest.isTrusted()), newest.isTrusted());
        for (int horizon = 1; horizon <= horizons; horizon++) {
            if (series.hasOutcome(now - horizon, horizon)) {
                regression.learn(horizon, 0, signal.at(now) - signal.at(now - horizon));
            }
        }
    }

    @Override
    public double[] forecast() {
        var change = new double[horizons];
        Arrays.setAll(change, i -> regression.predict(i + 1, 0));
        return change;
    }
}
