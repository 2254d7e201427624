package windsift.backtest;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.output.OutcomeJoin;

/** Lines up the forecasts that several models make of one id, pairs them with their outcomes, and has each target scored. */
final class Scorer {
    private final List<Deque<Forecast>> byModel;
    private final List<SeriesResult> results;
    private final OutcomeJoin join;

    Scorer(Backtest.Setup setup, String id, Settings settings, long unscoredSteps, Kind... kinds) {
        byModel = Stream.<Deque<Forecast>>generate(ArrayDeque::new)
                .limit(setup.plan().models().size())
                .toList();
        results = Stream.of(kinds)
                .map(kind -> new SeriesResult(
                        id,
                        kind,
                        settings,
                        setup.plan(),
                        unscoredSteps,
                        setup.farms().last().capacityOf(id)))
                .toList();
        join = new OutcomeJoin(setup.forecasts().andThen(issue -> results.forEach(result -> result.add(issue))));
    }

    /** Each model may add its own from another thread. */
    void add(int model, Forecast forecast) {
        byModel.get(model).add(forecast);
    }

    /** Passes on the steps that every model has forecast. A step that some model has passed over is dropped. */
    void settle() {
        while (byModel.stream().noneMatch(Deque::isEmpty)) {
            Instant latest = byModel.stream()
                    .map(queue -> queue.element().cutoff())
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            List<Deque<Forecast>> behind = byModel.stream()
                    .filter(queue -> queue.element().cutoff().isBefore(latest))
                    .toList();
            if (behind.isEmpty()) {
                join.add(byModel.stream().map(Deque::remove).toList());
            } else {
                behind.forEach(Deque::remove);
            }
        }
    }

    List<SeriesResult> finish() {
        join.finish();
        return results;
    }
}
