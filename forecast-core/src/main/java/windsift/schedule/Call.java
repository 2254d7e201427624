package windsift.schedule;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * An occasion for a schedule.
 *
 * @param gate it may use the steps that end by then, and the runs and limits that are issued by then
 * @param day the local day that it is for; null for an outlook, which is of the coming days by hour
 */
public record Call(Instant gate, @Nullable LocalDate day) {
    public static Call forOutlook(Instant now) {
        return new Call(now, null);
    }

    public boolean isOutlook() {
        return day == null;
    }
}
