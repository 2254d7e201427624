package windsift.stream;

import java.util.Comparator;
import org.apache.kafka.common.config.ConfigException;
import windsift.farm.FarmHeap;
import windsift.forecast.Settings;
import windsift.plant.Farms;

/** Refuses a start whose largest farm cannot fit the heap. Several farms can be shared between instances, but one cannot. */
final class HeapCheck {
    /** Kafka's buffers and caches, and the HTTP server. */
    private static final long BASE_BYTES = 100L << 20;

    /** What must stay free for the garbage collector to keep up. */
    private static final double FREE_SHARE = 0.2;

    private HeapCheck() {}

    /** The cache of sensors' models takes a share of whatever heap there is. */
    static void require(Settings settings, Farms farms, long heapBytes, int cachePercent) {
        farms.ids().stream()
                .max(Comparator.comparingInt(id -> farms.membersOf(id).size()))
                .ifPresent(largest -> {
                    int members = farms.membersOf(largest).size();
                    double share = Math.max(0.05, 1 - FREE_SHARE - cachePercent / 100.0);
                    long neededMb =
                            (long) Math.ceil((BASE_BYTES + FarmHeap.bytesFor(members, settings)) / share / (1 << 20));
                    if (neededMb > heapBytes >> 20) {
                        throw new ConfigException("The farm " + largest + ", with " + members
                                + " members and a horizon of " + settings.horizon() + " steps, needs a heap of "
                                + neededMb + " MB, and Java has " + (heapBytes >> 20) + " MB. Start with JAVA_OPTS=-Xmx"
                                + (neededMb + neededMb / 10)
                                + "m, lower horizon or heap.cache.percent, or split the farm.");
                    }
                });
    }
}
