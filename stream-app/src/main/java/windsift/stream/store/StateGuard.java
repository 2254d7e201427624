package windsift.stream.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.FarmsLog;
import windsift.cluster.Learning;
import windsift.cluster.RenewableAdmin;
import windsift.state.Format;
import windsift.state.StateException;
import windsift.step.StepLength;

/** Lets a forecaster start only on state that fits it, and stops it if one of its topics is deleted under it. */
public final class StateGuard {
    private static final Logger LOG = LoggerFactory.getLogger(StateGuard.class);
    private static final long PAUSE_MILLIS = 1000;
    // A broker's view of the topics can lag for a moment, so one look is no proof.
    private static final int LOOKS_TO_BE_SURE = 3;

    private final Cluster cluster;
    private final String applicationId;
    private final boolean isRecorded;
    private final List<String> publicTopics = new ArrayList<>();
    private StateLayout layout;

    private StateGuard(Cluster cluster, String applicationId, StateLayout layout, boolean isRecorded) {
        this.cluster = cluster;
        this.applicationId = applicationId;
        this.layout = layout;
        this.isRecorded = isRecorded;
    }

    /**
     * Checks the stored state, and changes nothing.
     *
     * @throws StateException if it is from a newer release, has another step or other partitions, or lacks a topic
     */
    public static StateGuard check(Cluster cluster, String applicationId, StepLength step) {
        StateLayout stored;
        try {
            stored = StateLayout.read(cluster, applicationId).orElse(null);
        } catch (AuthorizationException e) {
            throw StateTopics.withheld("READ", StateLayout.topicOf(applicationId), e);
        }
        var wanted = new StateLayout(
                Format.VERSION,
                step.toString(),
                cluster.partitions(),
                stored == null ? Map.of() : checkedTopicIds(cluster, applicationId, stored, step),
                stored == null ? 0 : stored.repairs());
        return new StateGuard(cluster, applicationId, wanted, wanted.equals(stored));
    }

    private static Map<String, String> checkedTopicIds(
            Cluster cluster, String applicationId, StateLayout stored, StepLength step) {
        refuseIf(
                stored.partitions() != cluster.partitions(),
                "partitions=" + stored.partitions(),
                "" + cluster.partitions());
        try (Admin admin = cluster.admin()) {
            var topics = new StateTopics(cluster, admin, applicationId);
            Map<String, TopicDescription> present = topics.describe();
            List<String> lost = topics.lost(stored, present);
            if (!lost.isEmpty()) {
                throw lossOf(lost);
            }
            refuseIf(
                    !stored.step().equals(step.toString()) && topics.holdRecords(present.values()),
                    "step=" + stored.step(),
                    step.toString());
            return StateTopics.idsOf(present);
        }
    }

    /** The step that an application's state was made with; empty if it has none, or if that may not be read. */
    public static Optional<StepLength> storedStep(Cluster cluster, String applicationId) {
        try {
            return StateLayout.read(cluster, applicationId).map(stored -> StepLength.parse(stored.step()));
        } catch (AuthorizationException e) {
            return Optional.empty();
        }
    }

    /** Records the format, step and partitions that the state is written with from now on. An older release then refuses it. */
    public void claim() {
        if (!isRecorded) {
            layout.write(cluster, applicationId);
        }
    }

    /** Names the folder of the local state. A repair starts a new one, since the old no longer matches the changelogs. */
    public String localFolder(String clusterId) {
        return layout.repairs() == 0 ? clusterId : clusterId + "-" + layout.repairs();
    }

    /** Watches the topics until one is lost, and returns the error that says so. */
    public RuntimeException awaitLoss(List<String> shared) throws InterruptedException {
        publicTopics.addAll(shared);
        publicTopics.addAll(List.of(
                cluster.removalsTopic(),
                cluster.outlooksTopic(),
                Learning.topicOf(applicationId),
                FarmsLog.topicOf(applicationId),
                Cluster.ordersTopic(applicationId),
                Bookmarks.topicOf(applicationId)));
        try (var admin = new RenewableAdmin(cluster)) {
            Optional<RuntimeException> loss = Optional.empty();
            for (int looks = 0; looks < LOOKS_TO_BE_SURE; looks = loss.isEmpty() ? 0 : looks + 1) {
                Thread.sleep(PAUSE_MILLIS);
                loss = look(admin);
            }
            return loss.orElseThrow();
        }
    }

    /** Returns what seems to be lost; nothing if Kafka does not answer. */
    private Optional<RuntimeException> look(RenewableAdmin admin) {
        try {
            var topics = new StateTopics(cluster, admin.get(), applicationId);
            Map<String, TopicDescription> present = topics.describe();
            List<String> lost = topics.replaced(layout, present);
            if (!lost.isEmpty()) {
                return Optional.of(lossOf(lost));
            }
            String layoutTopic = StateLayout.topicOf(applicationId);
            List<String> missing = new ArrayList<>(publicTopics);
            missing.add(layoutTopic);
            missing.removeAll(topics.describe(missing).keySet());
            // New topics are made after the check, so their ids are recorded here.
            if (missing.remove(layoutTopic)
                    || present.size() > layout.topicIds().size()) {
                StateLayout known = layout.withTopicIds(StateTopics.idsOf(present));
                known.write(cluster, applicationId);
                layout = known;
            }
            return missing.stream()
                    .findFirst()
                    .map(topic -> new ClusterException(
                            "Kafka's topic " + topic
                                    + " was deleted. The state is whole. Start the forecaster again, which creates the topic.",
                            null));
        } catch (InterruptException stopped) {
            throw stopped;
        } catch (ClusterException | KafkaException outage) {
            LOG.debug("Cannot look at the topics", outage);
            admin.discard();
            return Optional.empty();
        }
    }

    private static StateException lossOf(List<String> lost) {
        return new StateException("Part of the stored state is lost: Kafka's topic " + String.join(" and ", lost)
                + " was deleted. To go on with what is left, stop every instance, run `windsift repair` with the same"
                + " application.id, and start them again.");
    }

    private static void refuseIf(boolean differs, String stored, String wanted) {
        if (differs) {
            throw new StateException("The stored state was made with " + stored + ", not " + wanted
                    + ". Set that again, or start afresh under another application.id. Nothing was changed.");
        }
    }
}
