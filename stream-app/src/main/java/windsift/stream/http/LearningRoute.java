package windsift.stream.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.Learning;
import windsift.cluster.LearningLog;

/** Answers who is learning, in all instances. One request at a time asks Kafka, and the others get what it last said. */
final class LearningRoute implements AutoCloseable {
    private static final int MOST_ROWS = 200;
    private static final Duration MOST_READING_TIME = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final ReentrantLock reading = new ReentrantLock();
    private @Nullable LearningLog log;
    private volatile List<Learning> known = List.of();

    LearningRoute(Cluster cluster) {
        this.cluster = cluster;
    }

    void list(Context http) {
        if (reading.tryLock()) {
            try {
                known = read();
            } catch (KafkaException e) {
                throw new ServiceUnavailableResponse("Kafka does not say who is learning");
            } finally {
                reading.unlock();
            }
        }
        List<Learning> all = known;
        var answer = JsonNodeFactory.instance.objectNode().put("total", all.size());
        answer.putArray("learning")
                .addAll(all.stream().limit(MOST_ROWS).map(Learning::toJson).toList());
        http.json(answer);
    }

    /** A request that still waits for Kafka keeps its client, which then ends with the process. */
    @Override
    public void close() {
        if (reading.tryLock()) {
            try {
                if (log != null) {
                    log.close();
                }
            } finally {
                reading.unlock();
            }
        }
    }

    private List<Learning> read() {
        if (log == null) {
            log = new LearningLog(cluster, cluster.applicationId());
        }
        long start = System.nanoTime();
        return log.read(() -> {
            if (System.nanoTime() - start > MOST_READING_TIME.toNanos()) {
                throw new ServiceUnavailableResponse("The list of those who are learning is still being read");
            }
        });
    }
}
