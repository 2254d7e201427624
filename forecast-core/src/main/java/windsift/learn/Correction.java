package windsift.learn;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
        issued = new IssuedValues(memory, kept, FIRST_INPUT + inputCount);
        byPlace = IntStream.range(0, kept.count())
                .mapToObj(place -> new AtHorizon(memory.part("at" + kept.at(place)), place, stepsAnHour))
                .toList();
    }

    /**
     * Learns from the series' newest row, and returns the corrected forecast from it. It is NaN at a horizon without inputs.
     *
     * @param base the other forecast's speeds, by horizon from 1
     * @param inputsAt gives a horizon's inputs, or null
     */
    public double[] advance(double[] base, IntFunction<@Nullable Inputs> inputsAt) {
        byPlace.forEach(AtHorizon::learn);
        double[] row = issued.newRow();
        var corrected = new double[base.length];
        for (int horizon = 1; horizon <= base.length; horizon++) {
            Inputs inputs = inputsAt.apply(horizon);
            int place = kept.placeOf(horizon);
            if (kept.at(place) == horizon) {
                byPlace.get(place).issue(base[horizon - 1], inputs, row);
            }
            corrected[horizon - 1] = inputs == null
                    ? Double.NaN
                    : base[horizon - 1]
                            + kept.interpolate(horizon, at -> byPlace.get(at).applied(inputs));
        }
        issued.add(row);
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
            int horizon = kept.at(place);
            if (issued.count() < horizon
                    || !series.hasOutcome(series.now() - horizon, horizon)
                    || Double.isNaN(issued.get(horizon, place, BASE))) {
                return;
            }
            double left = series.value(series.now()) - issued.get(horizon, place, BASE);
            merit.add(issued.get(horizon, place, CORRECTION), left);
            var inputs = new double[inputCount];
            Arrays.setAll(inputs, i -> issued.get(horizon, place, FIRST_INPUT + i));
            double errors = Math.abs(left - regression.predict(inputs)) / merit.usualError();
            regression.learn(inputs, left, Math.max(1, errors / OUTLIER_ERRORS));
        }

        void issue(double base, @Nullable Inputs inputs, double[] row) {
            row[issued.columnOf(place, BASE)] = inputs == null ? Double.NaN : base;
            if (inputs != null) {
                double[] scaled = scaler.scale(inputs, series.isTrusted(series.now()));
                row[issued.columnOf(place, CORRECTION)] = regression.predict(scaled);
                System.arraycopy(scaled, 0, row, issued.columnOf(place, FIRST_INPUT), inputCount);
            }
        }

        double applied(Inputs inputs) {
            return merit.share() * regression.predict(scaler.scale(inputs, false));
        }
    }
}
