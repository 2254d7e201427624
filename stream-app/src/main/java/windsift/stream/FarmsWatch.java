package windsift.stream;

import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.FarmsLog;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;

/** Keeps an instance on the farms that all instances share. */
final class FarmsWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FarmsWatch.class);
    private static final long PAUSE_MILLIS = 1000;

    private final FarmsLog log;
    private final Consumer<Farms> check;

    /**
     * Makes the farms that the instance was started with those of all, unless the last start had the same.
     *
     * @param check throws if this instance cannot hold some farms
     */
    FarmsWatch(Cluster cluster, String applicationId, FarmPlan given, Consumer<Farms> check) {
        this.check = check;
        log = new FarmsLog(cluster, applicationId);
        try {
            if (log.isNewAtStart(given)) {
                log.startWith(given);
            } else if (!log.plan().equals(given)) {
                LOG.info(
                        "The farms have been changed with `windsift farms`, and stay so. --farms counts again once its file changes.");
            }
            check.accept(plan().last());
        } catch (RuntimeException e) {
            log.close();
            throw e;
        }
    }

    FarmPlan plan() {
        return log.plan();
    }

    /** Follows the changes until the thread is interrupted, and returns the error if one cannot be followed. */
    RuntimeException follow() throws InterruptedException {
        try {
            while (true) {
                FarmPlan before = plan();
                poll();
                if (!plan().equals(before)) {
                    check.accept(plan().last());
                }
            }
        } catch (ConfigException | ClusterException e) {
            return e;
        }
    }

    private synchronized void poll() throws InterruptedException {
        try {
            log.poll();
        } catch (InterruptException stopped) {
            throw new InterruptedException();
        } catch (KafkaException outage) {
            LOG.debug("Cannot read the farms", outage);
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    @Override
    public synchronized void close() {
        log.close();
    }
}
