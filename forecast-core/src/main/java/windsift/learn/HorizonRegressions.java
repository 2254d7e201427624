package windsift.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import windsift.learn.KalmanRegression.Prior;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Knots;
import windsift.targets.Series;

/** Learns what another forecast leaves from inputs that differ by horizon, with a regression for each kept horizon, and adds it as a {@link Correction}. */
public final class HorizonRegressions {
    /** Neighbouring horizons want nearly the same weights. */
    private static final int ALL_HORIZONS_UNTIL = 4;

    private static final double PENALTY = 300;
    private static final double DRIFT_AN_HOUR = 1e-5;

    private final Series series;
    private final KeptHorizons kept;
    private final Correction correction;
    private final List<Scaler> scalers = new ArrayList<>();
    private final List<KalmanRegression> regressions = new ArrayList<>();

    public HorizonRegressions(Series series, int horizons, int inputCount, StepLength step, Memory memory) {
        this.series = series;
        kept = new KeptHorizons(horizons, ALL_HORIZONS_UNTIL);
        correction = new Correction(series, kept, inputCount, Correction.SOUND, step, memory);
        for (int horizon : kept.all()) {
            // Errors within an hour are much alike, so that many steps teach no more than one.
            Prior prior = Prior.ofPenalty(
                    PENALTY * Math.min(horizon, step.stepsAnHour()), DRIFT_AN_HOUR / step.stepsAnHour());
            scalers.add(new Scaler(memory.part("at" + horizon), inputCount));
            regressions.add(new KalmanRegression(memory.part("at" + horizon), prior.forInputs(inputCount)));
        }
    }

    /** Lets the belief in its corrections rise from none to full between two numbers of rows. Call it before each forecast. */
    public void earnTrust(double fromRow, double untilRow) {
        correction.believe(Knots.clamp(((double) correction.count() - fromRow) / (untilRow - fromRow), 0, 1));
    }

    /** Learns from the series' newest row. */
    public void learn() {
        correction.learn(
                (horizon, base) -> series.newest().value() - base,
                (place, left) -> regressions.get(place).learn(correction.notesAt(place), left));
    }

    /**
     * Returns the corrected forecast from that row. It is NaN at a horizon without inputs.
     *
     * @param base the other forecast, by horizon from 1
     * @param inputsAt gives a horizon's inputs, or null
     */
    public double[] forecast(double[] base, IntFunction<@Nullable Inputs> inputsAt) {
        @Nullable Inputs[] byHorizon = new Inputs[base.length];
        Arrays.setAll(byHorizon, i -> inputsAt.apply(i + 1));
        double[] shares = correction.propose(place -> {
            Inputs inputs = byHorizon[kept.at(place) - 1];
            if (inputs == null) {
                return null;
            }
            double[] scaled = scalers.get(place).scale(inputs, series.newest().isTrusted());
            return new Inputs()
                    .add(base[kept.at(place) - 1], regressions.get(place).predict(scaled))
                    .add(scaled)
                    .values();
        });
        var corrected = new double[base.length];
        for (int i = 0; i < base.length; i++) {
            Inputs inputs = byHorizon[i];
            corrected[i] = inputs == null
                    ? Double.NaN
                    : base[i]
                            + kept.interpolate(
                                    i + 1,
                                    place -> shares[place]
                                            * regressions
                                                    .get(place)
                                                    .predict(scalers.get(place).scale(inputs, false)));
        }
        return corrected;
    }
}
