package windsift.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import windsift.learn.Sarima;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Signal;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Series;

/** ARIMA or SARIMA on the steps since the last long gap. ARIMA stands in for SARIMA until those span three seasons, and for good where a season has too many steps. */
public final class BoxJenkins implements Predictor {
    public static final String ARIMA = "arima";

    private static final int COEFFICIENTS = 0; // the only array of a fitted model

    /** A day of minutes. Each forecast goes through all the seasons that are kept. */
    private static final int LONGEST_SEASON = 1440;

    private static final int SEASONS_KEPT = 4;

    private record Candidate(Sarima form, Fitted parameters, Optional<String> standIn) {
        void fit(double[] speeds, IntPredicate isOutcome) {
            parameters.set(new float[][] {form.fit(speeds, isOutcome)});
        }

        double[] forecast(double[] speeds, int horizons) {
            return form.forecast(speeds, parameters.get()[COEFFICIENTS], horizons);
        }
    }

    private final Past past;
    private final List<Candidate> byPreference = new ArrayList<>();
    private double[] stretch = {};

    public BoxJenkins(Past past, Memory memory, boolean seasonal) {
        this.past = past;
        int season = (int) Math.round(past.settings().step().stepsPerCycle());
        if (seasonal && season > 1 && season <= LONGEST_SEASON) {
            past.series().keepAtLeast(SEASONS_KEPT * season);
            byPreference.add(new Candidate(new Sarima(season), memory.fitted("seasonal"), Optional.empty()));
        }
        byPreference.add(
                new Candidate(new Sarima(0), memory.fitted("plain"), seasonal ? Optional.of(ARIMA) : Optional.empty()));
    }

    @Override
    public void learn(Observation newest) {
        Series series = past.series();
        Signal signal = series::value;
        stretch = signal.latest(series, series.stretch());
        long first = series.now() + 1 - stretch.length;
        if (past.isRetrainingDue(1)) {
            usable().forEach(candidate -> candidate.fit(stretch, t -> series.isTrusted(first + t)));
        }
    }

    @Override
    public double[] forecast() {
        int horizons = past.settings().horizon();
        return best().map(chosen -> Arrays.stream(chosen.forecast(stretch, horizons))
                        .map(value -> value - stretch[stretch.length - 1])
                        .toArray())
                .orElseGet(() -> new double[horizons]);
    }

    @Override
    public Optional<String> standIn() {
        return best().map(Candidate::standIn).orElse(Optional.of(PERSISTENCE));
    }

    private Stream<Candidate> usable() {
        return byPreference.stream()
                .filter(candidate -> stretch.length >= candidate.form().fewestValues());
    }

    private Optional<Candidate> best() {
        return usable().filter(candidate -> candidate.parameters().isPresent()).findFirst();
    }
}
