package windsift.backtest;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import windsift.avro.ForecastStatus;
import windsift.avro.HorizonForecast;
import windsift.forecast.Settings;
import windsift.output.Issue;
import windsift.step.Verdict;

/** How the models did on one series. */
public final class SeriesResult {

    private final String sensorId;
    private final Settings settings;
    private final long unscoredSteps;
    private final boolean looksAhead;
    private final List<ModelResult> models;
    private final Map<Integer, LastForecasts<HorizonForecast>> recent = new HashMap<>();
    private final DoubleSummaryStatistics persistenceErrors = new DoubleSummaryStatistics();
    private Map<Verdict, Long> rejected = Map.of();
    private long steps;
    private long suspectSteps;

    SeriesResult(String sensorId, Settings settings, Plan plan, long unscoredSteps) {
        this.sensorId = sensorId;
        this.settings = settings;
        this.unscoredSteps = unscoredSteps;
        looksAhead = plan.looksAhead();
        plan.horizons().stream()
                .filter(horizon -> horizon <= settings.horizon())
                .forEach(horizon -> recent.put(horizon, new LastForecasts<>()));
        models = plan.models().stream()
                .map(model -> new ModelResult(model, settings.horizon(), plan.horizons()))
                .toList();
    }

    void add(Issue issue) {
        recent.forEach((horizon, last) ->
                last.add(issue.first().getHorizons().get(horizon - 1), issue.outcomes()[horizon - 1]));
        boolean suspect = issue.first().getStatus() == ForecastStatus.SENSOR_SUSPECT;
        suspectSteps += suspect ? 1 : 0;
        if (++steps > unscoredSteps && !suspect) {
            for (int i = 0; i < models.size(); i++) {
                models.get(i).score(issue.byModel().get(i), issue.outcomes());
            }
            float nextSpeed = issue.outcomes()[0];
            if (!Float.isNaN(nextSpeed)) {
                persistenceErrors.accept(Math.abs(nextSpeed - issue.first().getWindSpeed()));
            }
        }
    }

    void finish(List<ModelReplay> runs) {
        rejected = runs.get(0).rejected();
        for (int i = 0; i < models.size(); i++) {
            models.get(i).finish(runs.get(i));
        }
    }

    public String sensorId() {
        return sensorId;
    }

    public Settings settings() {
        return settings;
    }

    public List<ModelResult> models() {
        return models;
    }

    long steps() {
        return steps;
    }

    /** The mean absolute error of one-step persistence over the scored steps, which MASE divides by. */
    double persistenceMae() {
        return persistenceErrors.getAverage();
    }

    /** The first model's, at one of the plan's horizons. */
    LastForecasts<HorizonForecast> recentAt(int horizon) {
        return recent.getOrDefault(horizon, new LastForecasts<>());
    }

    /** One line for the user on what was scored and what was left out. */
    public String account() {
        var line = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: %,d steps of %s, scored after the first %,d",
                sensorId,
                steps,
                settings.step(),
                unscoredSteps));
        if (looksAhead) {
            line.append(" of the last 30% (" + Plan.LOOKS_AHEAD + ")");
        }
        if (suspectSteps > 0) {
            line.append(String.format(Locale.ROOT, "; %,d with a suspect sensor are not scored", suspectSteps));
        }
        models.forEach(model -> model.standIns()
                .forEach((standIn, count) -> line.append(String.format(
                        Locale.ROOT,
                        "; %s made %,d of the scored forecasts, since %s was not fitted",
                        standIn,
                        count,
                        model.model()))));
        rejected.forEach((verdict, count) -> line.append(
                String.format(Locale.ROOT, "; %,d readings rejected because %s", count, verdict.explanation())));
        return line.append('.').toString();
    }
}
