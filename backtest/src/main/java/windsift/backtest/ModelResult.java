package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import windsift.avro.Exceedance;
import windsift.avro.HorizonForecast;
import windsift.avro.WindForecast;
import windsift.forecast.Insight;
import windsift.score.Scores;

/** How one model did on one series. */
public final class ModelResult {
    private record HorizonAndThreshold(int horizon, float threshold) {}

    private final String model;
    private final Scores[] byHorizon;
    private final WeatherGain weather;
    private final Map<Integer, DoubleStream.Builder> errorsSoFar = new HashMap<>();
    private final Map<Integer, double[]> errors = new HashMap<>();
    private final Map<HorizonAndThreshold, DoubleSummaryStatistics> brier = new HashMap<>();
    private final Map<String, Long> standIns = new TreeMap<>();
    private Duration cpuTime = Duration.ZERO;
    private Insight insight = Insight.NONE;

    ModelResult(String model, int horizons, List<Integer> reportedHorizons) {
        this.model = model;
        weather = new WeatherGain(horizons);
        byHorizon = Stream.generate(Scores::new).limit(horizons).toArray(Scores[]::new);
        reportedHorizons.forEach(horizon -> errorsSoFar.put(horizon, DoubleStream.builder()));
    }

    void score(WindForecast forecast, float[] outcomes) {
        if (forecast.getStandsInFor() != null) {
            standIns.merge(forecast.getModel().toString(), 1L, Long::sum);
        }
        for (HorizonForecast h : forecast.getHorizons()) {
            float outcome = outcomes[h.getHorizon() - 1];
            if (!Float.isNaN(outcome)) {

                at(h.getHorizon()).add(forecast.getWindSpeed(), h.getSpeed(), quantilesOf(h), outcome);
                weather.add(forecast.getWindSpeed(), h, outcome);
                for (Exceedance above : h.getExceedances()) {
                    double miss = above.getProbability() - (outcome > above.getThreshold() ? 1.0 : 0.0);
                    var key = new HorizonAndThreshold(h.getHorizon(), above.getThreshold());
                    brier.computeIfAbsent(key, absent -> new DoubleSummaryStatistics())
                            .accept(miss * miss);
                }
                DoubleStream.Builder soFar = errorsSoFar.get(h.getHorizon());
                if (soFar != null) {
                    soFar.add((double) h.getSpeed() - outcome);
                }
            }
        }
    }

    private static float[] quantilesOf(HorizonForecast h) {
        return new float[] {h.getQ05(), h.getQ10(), h.getQ25(), h.getQ50(), h.getQ75(), h.getQ90(), h.getQ95()};
    }

    void finish(ModelReplay run) {
        cpuTime = run.cpuTime();
        insight = run.insight();
        errorsSoFar.forEach(
                (horizon, soFar) -> errors.put(horizon, soFar.build().toArray()));
        errorsSoFar.clear();
    }

    public String model() {
        return model;
    }

    public Scores at(int horizon) {
        return byHorizon[horizon - 1];
    }

    /** The Brier score: the mean squared error of the probability of exceeding a threshold. NaN if none was scored. */
    double brier(int horizon, float threshold) {
        DoubleSummaryStatistics squares = brier.get(new HorizonAndThreshold(horizon, threshold));
        return squares == null ? Double.NaN : squares.getAverage();
    }

    /** Every error (forecast minus outcome) in time order. Errors are kept only at the horizons that are reported. */
    double[] errors(int horizon) {
        return requireNonNull(errors.get(horizon));
    }

    /** How many of the scored forecasts each simpler model made, because this one was not fitted. */
    Map<String, Long> standIns() {
        return standIns;
    }

    WeatherGain weather() {
        return weather;
    }

    Duration cpuTime() {
        return cpuTime;
    }

    /** The model's modes, routing and weights at the end of the series. */
    Insight insight() {
        return insight;
    }
}
