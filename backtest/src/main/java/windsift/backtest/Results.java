package windsift.backtest;

import java.util.List;
import java.util.Optional;

/**
 * All that a backtest has scored.
 *
 * @param series the speeds, by sensor id
 * @param targets gusts and power, by their kind and then by id
 */
public record Results(List<SeriesResult> series, List<TargetResult> targets) {
    /** What to tell the user if some series are too short to judge a model by. */
    public Optional<String> shortDataWarning() {
        return ShortSeries.warningFor(this);
    }
}
