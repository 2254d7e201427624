package windsift.backtest;

import java.util.List;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;

/** What is made of one id's final forecasts by the first model: the outcomes of its schedules, and its alerts. */
record Products(ScheduleReplay schedules, AlertReplay alerts) {
    Products(Backtest.Setup setup, String id, Settings settings, long unscoredSteps) {
        this(
                new ScheduleReplay(setup, id, settings, unscoredSteps),
                new AlertReplay(setup, id, settings, unscoredSteps));
    }

    void add(Forecast forecast) {
        schedules.add(forecast);
        alerts.add(forecast);
    }

    /** Hands their scores to the first of the id's results, if it has any. */
    void finish(List<SeriesResult> results) {
        ScheduleScores ofSchedules = schedules.finish();
        List<AlertScores> ofAlerts = alerts.finish();
        results.stream().findFirst().ifPresent(first -> first.keep(ofSchedules, ofAlerts));
    }
}
