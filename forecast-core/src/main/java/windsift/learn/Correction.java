package windsift.learn;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.learn.IssuedValues.Order;
import windsift.state.Memory;
import windsift.targets.Series;

/**
 * Learns what another forecast leaves, from inputs that differ by horizon, and adds it. Each kept horizon has a ridge
 * regression. Its corrections are scored as their outcomes come, and are applied only as far as they have helped, so that
 * inputs which say nothing cost next to nothing.
 */
public final class Correction {
    /** Neighbouring horizons want nearly the same weights. */
    private static final int ALL_HORIZONS_UNTIL = 4;

    private static final double PENALTY = 300;
    private static final double DRIFT_AN_HOUR = 1e-5;

    /** An outcome that is further off than so many of the usual errors counts less, in proportion. */
    private static final double OUTLIER_ERRORS = 2.5;

    // What is issued at each horizon: the other forecast, which is NaN without inputs, the full correction, and the
    // inputs.
    private static final int BASE = 0;
    private static final int CORRECTION = 1;
    private static final int FIRST_INPUT = 2;

    private final Series series;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final int inputCount;
    private final List<AtHorizon> byPlace;

    /**
     * Opens the correction of a series' forecasts.
     *
     * @param stepsAnHour at least 1. Errors within an hour are much alike, so that many steps teach no more than one
     */
    public Correction(Series series, int horizons, Memory memory, int inputCount, double stepsAnHour) {
        this.inputCount = inputCount;
        this.series = series;
        kept = new KeptHorizons(horizons, ALL_HORIZONS_UNTIL);
        issued = new IssuedValues(series, kept, FIRST_INPUT + inputCount, Order.BY_HORIZON, memory);
        byPlace = IntStream.range(0, kept.count())
                .mapToObj(place -> new AtHorizon(memory.part("at" + kept.at(place)), place, stepsAnHour))
                .toList();
    }

    /** Learns from the series' newest row. */
    public void learn() {
        issued.forEachOutcome(place -> byPlace.get(place).learn());
    }

    /**
     * Returns the corrected forecast from that row. It is NaN at a horizon without inputs.
     *
     * @param base the other forecast, by horizon from 1
     * @param inputsAt gives a horizon's inputs, or null
     */
    public double[] forecast(double[] base, IntFunction<@Nullable Inputs> inputsAt) {
        var fields = new double[kept.count()][];
        var corrected = new double[base.length];
        for (int horizon = 1; horizon <= base.length; horizon++) {
            Inputs inputs = inputsAt.apply(horizon);
            int place = kept.placeOf(horizon);
            if (kept.at(place) == horizon) {
                fields[place] = byPlace.get(place).issue(base[horizon - 1], inputs);
            }
            corrected[horizon - 1] = inputs == null
                    ? Double.NaN
                    : base[horizon - 1]
                            + kept.interpolate(horizon, at -> byPlace.get(at).applied(inputs));
        }
        issued.add(place -> fields[place]);
        return corrected;
    }

    private final class AtHorizon {
        private final int place;
        private final Scaler scaler;
        private final DriftingRidge regression;
        private final RecentMerit merit;

        AtHorizon(Memory memory, int place, double stepsAnHour) {
            this.place = place;
            scaler = new Scaler(memory, inputCount);
            merit = new RecentMerit(memory, stepsAnHour);
            var penalties = new double[inputCount];
            Arrays.fill(penalties, PENALTY * Math.min(kept.at(place), stepsAnHour));
            regression = new DriftingRidge(memory, penalties, DRIFT_AN_HOUR / stepsAnHour);
        }

        void learn() {

            double left = series.newest().value() - issued.due(place, BASE);
            merit.add(issued.due(place, CORRECTION), left);
            var inputs = new double[inputCount];
            Arrays.setAll(inputs, i -> issued.due(place, FIRST_INPUT + i));
            double errors = Math.abs(left - regression.predict(inputs)) / merit.usualError();
            regression.learn(inputs, left, Math.max(1, errors / OUTLIER_ERRORS));
        }

        double[] issue(double base, @Nullable Inputs inputs) {
            var fields = new double[FIRST_INPUT + inputCount];
            fields[BASE] = inputs == null ? Double.NaN : base;
            if (inputs != null) {
                double[] scaled = scaler.scale(inputs, series.newest().isTrusted());
                fields[CORRECTION] = regression.predict(scaled);
                System.arraycopy(scaled, 0, fields, FIRST_INPUT, inputCount);
            }
            return fields;
        }

        double applied(Inputs inputs) {
            return merit.share() * regression.predict(scaler.scale(inputs, false));
        }
    }
}
