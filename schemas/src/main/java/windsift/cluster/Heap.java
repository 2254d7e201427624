package windsift.cluster;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.stream.Stream;

/** Tells a full heap from an outage. To a Kafka client they look the same: its calls time out. */
public final class Heap {
    public static final String FULL =
            "Java's heap is full, so the work stands still. Start again with more, for example with JAVA_OPTS=-Xmx4g.";

    private static final double FULL_SHARE = 0.85;

    private Heap() {}

    /** Whether the latest collections have left hardly any room. */
    public static boolean isFull() {
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP)
                        .flatMap(pool -> Stream.ofNullable(pool.getCollectionUsage()))
                        .mapToLong(MemoryUsage::getUsed)
                        .sum()
                > FULL_SHARE * Runtime.getRuntime().maxMemory();
    }
}
