package windsift.embedded;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;

/**
 * Makes it safe to start a single node after a crash, by letting its controller find out first that the broker has gone.
 *
 * <p>Otherwise the new broker takes itself for the old one until that one's session ends, and begins to finish the open transactions. When the session
 * does end, all partitions are without a leader for a moment. Kafka 4.4 then takes them for deleted and drops the transactions' markers, which blocks
 * every reader of committed records and offsets for good.
 */
final class CrashRecovery {
    private static final String FENCED_BROKERS = "kafka.controller:type=KafkaController,name=FencedBrokerCount";

    /** Runs out only if the broker had never registered, and so has nothing to finish. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private CrashRecovery() {}

    static boolean isNeeded(Path directory) {
        return Files.exists(directory.resolve("meta.properties"))
                && !Files.exists(directory.resolve(".kafka_cleanshutdown"));
    }

    /** Runs the node of these settings as a controller alone, until it has fenced the broker. */
    static void fenceOldBroker(Properties node, String controllerAddress) throws InterruptedException, JMException {
        var settings = new Properties();
        settings.putAll(node);
        settings.put("process.roles", "controller");
        settings.put("listeners", "CONTROLLER://" + controllerAddress);
        settings.remove("advertised.listeners");
        settings.put("broker.heartbeat.interval.ms", "100");
        settings.put("broker.session.timeout.ms", "200");
        var controller = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        try {
            controller.startup();
            long end = System.nanoTime() + PATIENCE.toNanos();
            while (!brokerIsFenced() && System.nanoTime() - end < 0) {
                Thread.sleep(50);
            }
        } finally {
            controller.shutdown();
            controller.awaitShutdown();
        }
    }

    private static boolean brokerIsFenced() throws JMException {
        try {
            Object count =
                    ManagementFactory.getPlatformMBeanServer().getAttribute(new ObjectName(FENCED_BROKERS), "Value");
            return count instanceof Number fenced && fenced.intValue() > 0;
        } catch (InstanceNotFoundException notYetPublished) {
            return false;
        }
    }
}
