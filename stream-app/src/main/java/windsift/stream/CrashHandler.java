package windsift.stream;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.ClusterException;
import windsift.state.StateException;
import windsift.stream.time.Watermark;

/** Replaces a stream thread that has crashed, unless the same thing would only happen again. */
final class CrashHandler implements StreamsUncaughtExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(CrashHandler.class);
    private static final int MOST_CRASHES_WITHOUT_PROGRESS = 5;

    private final Watermark watermark;
    private final BooleanSupplier isStopping;
    private volatile @Nullable RuntimeException failure;
    private long progressAtCrash;
    private int crashes;

    CrashHandler(Watermark watermark, BooleanSupplier isStopping) {
        this.watermark = watermark;
        this.isStopping = isStopping;
    }

    /** What has stopped the application for good, if something has. */
    Optional<RuntimeException> failure() {
        return Optional.ofNullable(failure);
    }

    /** Records a cause that was found elsewhere. It stands, since the crashes that follow are only its effects. */
    synchronized void fail(RuntimeException cause) {
        failure = cause;
    }

    @Override
    public synchronized StreamThreadExceptionResponse handle(Throwable crash) {
        Throwable root = crash;
        while (root.getCause() != null && !(root instanceof RetriableException)) {
            root = root.getCause();
        }
        long progress = watermark.processedUntil();
        // An outage may last any time, so the crashes that it causes are not counted against the limit.
        crashes = progress != progressAtCrash ? 1 : crashes + (root instanceof RetriableException ? 0 : 1);
        progressAtCrash = progress;
        if (isStopping.getAsBoolean() || failure != null) {
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        }
        if (root instanceof StateException refusal) {
            failure = refusal;
        } else if (root instanceof Error || crashes > MOST_CRASHES_WITHOUT_PROGRESS) {
            LOG.error("The forecaster has failed", crash);
            failure = new ClusterException(
                    "The forecaster has stopped; nothing is lost. "
                            + (StateFolder.isAtFault(crash) ? "Its state.dir cannot be used; check that disk. " : "")
                            + "The cause: " + root,
                    crash);
        } else {
            LOG.warn("Taking up again from the last commit, after: {}", root.toString());
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
}
