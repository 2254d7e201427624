package windsift.output;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import windsift.forecast.Forecast;

/** Pairs one id's forecasts with their outcomes. Each forecast says what was measured in its own step, so it is held until later ones have reached its horizons. */
public final class OutcomeJoin {
    private final Deque<List<Forecast>> waiting = new ArrayDeque<>();
    private final Map<Instant, Forecast.Measured> measured = new HashMap<>();
    private final Consumer<Issue> settled;

    public OutcomeJoin(Consumer<Issue> settled) {
        this.settled = settled;
    }

    /** Takes the next step's forecasts, one for each model. */
    public void add(List<Forecast> byModel) {
        Forecast first = byModel.get(0);
        waiting.add(byModel);
        measured.put(first.cutoff(), first.measured());
        if (waiting.size() > first.horizons().size()) {
            settleOldest();
        }
    }

    /** Passes on the forecasts that are still held, with whichever outcomes are known. */
    public void finish() {
        while (!waiting.isEmpty()) {
            settleOldest();
        }
    }

    private void settleOldest() {
        List<Forecast> oldest = waiting.remove();
        measured.remove(oldest.get(0).cutoff());
        settled.accept(new Issue(
                oldest,
                oldest.get(0).horizons().stream()
                        .map(at -> measured.get(at.target()))
                        .toList()));
    }
}
