package windsift.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import windsift.learn.Sarima;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Signal;
import windsift.stage.own.Catalogue;
import windsift.state.Fitted;
import windsift.state.Memory;
import windsift.targets.Series;

/** ARIMA or SARIMA on the steps since the last long gap. ARIMA stands in for SARIMA until those span three seasons, and for good where a season has too many steps. */
public final class BoxJenkins implements Predictor {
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
    private Optional<String> standIn = Optional.empty();

    public BoxJenkins(Past past, Memory memory, boolean seasonal) {
        this.past = past;
        int season = (int) Math.round(past.settings().step().stepsPerCycle());
        if (seasonal && season > 1 && season <= LONGEST_SEASON) {
            past.series().keepAtLeast(SEASONS_KEPT * season);
            byPreference.add(new Candidate(new Sarima(season), memory.fitted("seasonal"), Optional.empty()));
        }
        byPreference.add(new Candidate(
                new Sarima(0), memory.fitted("plain"), seasonal ? Optional.of(Catalogue.ARIMA) : Optional.empty()));
    }

    @Override
    public double[] advance() {
        Series series = past.series();
        Signal speed = series::value;
        double[] x = speed.latest(series, series.run());
        long first = series.now() + 1 - x.length;
        List<Candidate> usable = byPreference.stream()
                .filter(candidate -> x.length >= candidate.form().fewestValues())
                .toList();
        if (past.isRetrainingDue(1)) {
            usable.forEach(candidate -> candidate.fit(x, t -> series.isTrusted(first + t)));
        }
        int horizons = past.settings().horizon();
        Optional<Candidate> best = usable.stream()
                .filter(candidate -> candidate.parameters().isPresent())
                .findFirst();
        standIn = best.map(Candidate::standIn).orElse(Optional.of(Catalogue.PERSISTENCE));
        return best.map(chosen -> Arrays.stream(chosen.forecast(x, horizons))
                        .map(value -> value - x[x.length - 1])
                        .toArray())
                .orElseGet(() -> new double[horizons]);
    }

    @Override
    public Optional<String> standIn() {
        return standIn;
    }
}
