package windsift.stream;

import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.FarmsLog;
import windsift.forecast.Settings;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.wire.RegistryException;

/** Keeps an instance on the farms and the alert rules that all instances share. */
final class FarmsWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FarmsWatch.class);
    private static final long PAUSE_MILLIS = 1000;

    private final FarmsLog log;
    private final Cluster cluster;
    private final Consumer<Farms> check;
    private volatile Rules rules = Rules.NONE;

    /**
     * Makes the farms that the instance was started with those of all, unless the last start had the same. So it does with its rules, if it has any.
     *
     * @param check throws if this instance cannot hold some farms
     */
    FarmsWatch(
            Cluster cluster,
            String applicationId,
            Settings settings,
            Optional<Rules> givenRules,
            Consumer<Farms> check) {
        this.cluster = cluster;
        this.check = check;
        FarmPlan given = settings.farms();
        log = new FarmsLog(cluster, applicationId);
        try {
            if (log.isNewAtStart(given)) {
                log.startWith(given);
            } else if (!log.plan().equals(given)) {
                LOG.info(
                        "The farms have been changed with `windsift farms`, and stay so. --farms counts again once its file changes.");
            }
            check.accept(plan().last());
            log.alerts().startWith(givenRules, settings.horizon());
            takeRules();
        } catch (RuntimeException e) {
            log.close();
            throw e;
        }
    }

    FarmPlan plan() {
        return log.plan();
    }

    Rules rules() {
        return rules;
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
            takeRulesOrWait();
        } catch (InterruptException stopped) {
            throw new InterruptedException();
        } catch (KafkaException outage) {
            LOG.debug("Cannot read the farms", outage);
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    /** The first rules count once their topic is there. */
    private void takeRules() {
        Rules shared = log.alerts().rules();
        if (rules.isEmpty() && !shared.isEmpty()) {
            PublicTopics.prepareForAlerts(cluster);
        }
        rules = shared;
    }

    /** The forecasts must go on without them. */
    private void takeRulesOrWait() throws InterruptedException {
        try {
            takeRules();
        } catch (ClusterException | RegistryException e) {
            LOG.warn("The alert rules are not in force yet. {}", e.getMessage());
            Thread.sleep(10 * PAUSE_MILLIS);
        }
    }

    @Override
    public synchronized void close() {
        log.close();
    }
}
