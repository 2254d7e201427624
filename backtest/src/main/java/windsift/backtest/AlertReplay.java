package windsift.backtest;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import windsift.alert.Rules;
import windsift.alert.Watch;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.output.AlertJoin;
import windsift.wire.AlertRecords;

/** Takes one id's forecasts through the rules, has the alerts written, and scores those after the warm-up. */
final class AlertReplay {
    private final Rules rules;
    private final Watch watch;
    private final AlertJoin join;
    private final Map<String, AlertScores> scores = new TreeMap<>();
    private long unscoredSteps;
    private Instant warmAt = Instant.MIN;

    AlertReplay(Backtest.Setup setup, String id, Settings settings, long unscoredSteps) {
        this.unscoredSteps = unscoredSteps;
        rules = setup.rules();
        watch = new Watch(id, settings.step());
        join = new AlertJoin(setup.alerts().andThen(this::score));
    }

    void add(Forecast forecast) {
        warmAt = unscoredSteps-- > 0 ? forecast.cutoff() : warmAt;
        watch.advance(forecast, rules)
                .forEach(alert -> join.add(AlertRecords.of(alert, AlertRecords.staleAt(forecast))));
    }

    List<AlertScores> finish() {
        join.finish();
        return List.copyOf(scores.values());
    }

    private void score(AlertJoin.Row row) {
        if (row.alert().getCutoff().isAfter(warmAt)) {
            scores.computeIfAbsent(row.alert().getRule().toString(), absent -> new AlertScores(row.alert()))
                    .add(row);
        }
    }
}
