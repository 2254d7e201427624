package windsift.feed;

import java.util.Map;
import java.util.Set;

/**
 * What a running forecaster has made of a publisher's records, as far as the rejected topic shows it.
 *
 * @param rejections by reason
 */
public record Receipt(Progress progress, Map<String, Rejections> rejections) {
    public enum Progress {
        NO_FORECASTER,
        /** It may yet reject more. */
        AT_WORK,
        DONE
    }

    /**
     * The records that were rejected for one reason.
     *
     * @param detail the first one's
     */
    public record Rejections(long count, String detail, Set<String> sensorIds) {}

    public long rejected() {
        return rejections.values().stream().mapToLong(Rejections::count).sum();
    }

    /** Whether rows that were sent are lost. A few speeds that the forecaster does not believe are part of any history. */
    public boolean isLossFor(long sent) {
        return 2 * rejected() > sent || !Set.of("spike", "impossible_speed").containsAll(rejections.keySet());
    }
}
