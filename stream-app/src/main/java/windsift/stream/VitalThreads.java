package windsift.stream;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.ClusterException;

/** The threads that forecasts depend on, beside Kafka Streams' own. None may end unnoticed. */
final class VitalThreads {
    private static final Logger LOG = LoggerFactory.getLogger(VitalThreads.class);

    /** Work that goes on until its thread is interrupted. */
    interface Work {
        void run() throws InterruptedException;
    }

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final Consumer<RuntimeException> onDeath;
    private volatile boolean isStopping;

    VitalThreads(Consumer<RuntimeException> onDeath) {
        this.onDeath = onDeath;
    }

    void start(String name, Work work) {
        var thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (InterruptedException e) {
                        report(name, e);
                    }
                },
                name);
        thread.setUncaughtExceptionHandler((dead, cause) -> report(name, cause));
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    void stop() {
        isStopping = true;
        threads.forEach(Thread::interrupt);
    }

    private void report(String name, Throwable cause) {
        if (!isStopping) {
            onDeath.accept(new ClusterException(
                    "The forecaster has stopped, since its thread " + name + " has died; nothing is lost. The cause: "
                            + cause,
                    cause));
            LOG.error("The thread {} has died", name, cause);
        }
    }
}
