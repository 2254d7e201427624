package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Insight;
import windsift.output.Issue;
import windsift.score.Scores;
import windsift.targets.Target;

/** How one model did on one series. */
public final class ModelResult {
    private record HorizonAndThreshold(int horizon, float threshold) {}

    private final String model;
    private final Target target;
    private final Scores[] byHorizon;
    private final WeatherGain weather;
    private final Map<Integer, DoubleStream.Builder> errorsSoFar = new HashMap<>();
    private final Map<Integer, double[]> errors = new HashMap<>();
    private final Map<HorizonAndThreshold, DoubleSummaryStatistics> brier = new HashMap<>();
    private final Map<String, Long> standIns = new TreeMap<>();
    private double cpuSeconds = Double.NaN;
    private Insight insight = Insight.NONE;

    ModelResult(String model, Target target, int horizons, List<Integer> reportedHorizons) {
        this.model = model;
        this.target = target;
        weather = new WeatherGain(horizons);
        byHorizon = Stream.generate(Scores::new).limit(horizons).toArray(Scores[]::new);
        reportedHorizons.forEach(horizon -> errorsSoFar.put(horizon, DoubleStream.builder()));
    }

    void score(Forecast forecast, Issue issue) {
        if (forecast.basis().standsInFor() != null) {
            standIns.merge(forecast.basis().model(), 1L, Long::sum);
        }
        for (int horizon = 1; horizon <= byHorizon.length; horizon++) {
            float outcome = issue.outcome(target, horizon);
            if (!Float.isNaN(outcome)) {
                score(
                        horizon,
                        forecast.horizons().get(horizon - 1),
                        issue.first().measured().of(target),
                        outcome);
            }
        }
    }

    private void score(int horizon, Forecast.Horizon forecast, float last, float outcome) {
        Estimate estimate = forecast.of(target);
        at(horizon).add(last, estimate.expected(), estimate.quantiles().toArray(), outcome);
        if (target == Target.SPEED && forecast.weather() != null) {
            weather.add(horizon, last, forecast.weather(), estimate.expected(), outcome);
        }
        for (Estimate.Exceedance above : estimate.exceedances()) {
            double miss = above.probability() - (outcome > above.threshold() ? 1.0 : 0.0);
            brier.computeIfAbsent(
                            new HorizonAndThreshold(horizon, above.threshold()),
                            absent -> new DoubleSummaryStatistics())
                    .accept(miss * miss);
        }
        DoubleStream.Builder soFar = errorsSoFar.get(horizon);
        if (soFar != null) {
            soFar.add((double) estimate.expected() - outcome);
        }
    }

    void finish(ModelReplay run) {
        cpuSeconds = run.cpuSeconds();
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

    /** The processor time of all its targets, which only the result of its first target has; otherwise NaN. */
    double cpuSeconds() {
        return cpuSeconds;
    }

    /** The model's modes, routing and weights at the end of the series. */
    Insight insight() {
        return insight;
    }
}
