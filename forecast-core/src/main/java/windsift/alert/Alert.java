package windsift.alert;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one rule stands for one id.
 *
 * @param value the rule's, in m/s or kW; NaN if it is a share of an unknown capacity
 * @param reason why it is unknown; otherwise null
 * @param cutoff the start of the last step that was used
 * @param since that of the step with which it came to its state
 * @param until that of the window's last step
 * @param chance null if none could be worked out
 * @param isHappening whether the event was measured in the cutoff step
 * @param hasHappened whether it was in the window that ends with that step; null unless all of that was measured
 * @param isChange whether its state is new
 */
public record Alert(
        String id,
        Rule rule,
        double value,
        State state,
        @Nullable String reason,
        Instant cutoff,
        Instant since,
        Instant until,
        @Nullable Chance chance,
        boolean isHappening,
        @Nullable Boolean hasHappened,
        boolean isChange) {

    /** It is never clear unless a sound forecast says so. */
    public enum State {
        RAISED,
        UNKNOWN,
        CLEAR;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
