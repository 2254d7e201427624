package windsift.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import windsift.output.ForecastTable;

/**
 * A command's input and output: data goes to standard output, all else to standard error, and Ctrl-C asks it to stop.
 *
 * <p>Stopping is a flag that long work looks at, not an interrupt: Kafka's clients cannot be closed cleanly by an
 * interrupted thread.
 */
final class Terminal {
    /** Unwinds a command that was asked to stop before it was done. */
    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<String, String> environment;
    private final boolean interactive;
    private final CountDownLatch stop = new CountDownLatch(1);
    private @Nullable List<String> kept;
    private boolean statusShown;
    private boolean isLog;
    private LogFormat format = LogFormat.TEXT;
    private volatile long lastStatusNanos = System.nanoTime();
    private volatile boolean outputLost;

    Terminal(Writer out, Writer err, Map<String, String> environment, boolean interactive) {
        this.out = new PrintWriter(out);
        this.err = new PrintWriter(err, true);
        this.environment = environment;
        this.interactive = interactive;
    }

    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    Map<String, String> environment() {
        return environment;
    }

    /** Writes data at once. If it cannot be written, as when {@code head} has had enough, the command is to stop. */
    synchronized void print(CharSequence data) {
        clearStatus();
        if (out.append(data).checkError()) {
            outputLost = true;
            requestStop();
        }
    }

    boolean hasLostOutput() {
        return outputLost;
    }

    /** From now on, notes are entries of a log, with a time and a level, as suits a command that runs for months. */
    synchronized void startLog() {
        isLog = true;
    }

    /** JSON is meant for programs, so it makes a log of any command's notes. */
    synchronized void useFormat(LogFormat chosen) {
        format = chosen;
        isLog |= chosen == LogFormat.JSON;
    }

    /** Returns a list to which its notes and warnings are added from now on. */
    synchronized List<String> keepNotes() {
        kept = new ArrayList<>();
        return kept;
    }

    void note(String line) {
        keep(line);
        write(Level.INFO, line);
    }

    void warn(String line) {
        keep(line);
        write(Level.WARN, line);
    }

    /** Says why the command ends. */
    void fail(String line) {
        write(Level.ERROR, line);
    }

    /** Shows a line of progress unless one was just shown, and returns whether it did. On a terminal it replaces the last. */
    boolean status(Supplier<String> line) {
        long now = System.nanoTime();
        if (now - lastStatusNanos
                > Duration.ofMillis(interactive ? 200 : 10_000).toNanos()) {
            lastStatusNanos = now;
            show(line.get());
            return true;
        }
        return false;
    }

    /** Shows how far long work has got, and throws {@link Stopped} if it is to stop. */
    void progress(String what, long done, long total) {
        throwIfStopped();
        status(() -> String.format(
                Locale.ROOT, "%s: %,d of %,d (%d%%)", what, done, total, 100 * done / Math.max(1, total)));
    }

    void requestStop() {
        stop.countDown();
    }

    boolean isStopping() {
        return stop.getCount() == 0;
    }

    void throwIfStopped() {
        if (isStopping()) {
            throw new Stopped();
        }
    }

    void awaitStop() throws InterruptedException {
        stop.await();
    }

    /** Waits for so long, or until it is asked to stop. Returns false in that case. */
    boolean pause(Duration duration) throws InterruptedException {
        return !stop.await(duration.toMillis(), TimeUnit.MILLISECONDS);
    }

    synchronized void clearStatus() {
        if (statusShown) {
            err.append("\r\033[K").flush();
            statusShown = false;
        }
    }

    private synchronized void show(String line) {
        if (interactive && format == LogFormat.TEXT) {
            clearStatus();
            err.append(line).flush();
            statusShown = true;
        } else {
            write(Level.INFO, line);
        }
    }

    private synchronized void keep(String line) {
        if (kept != null) {
            kept.add(line);
        }
    }

    private synchronized void write(Level level, String line) {
        clearStatus();
        err.println(
                isLog
                        ? format.entry(Instant.now(), level.name(), "windsift", line, null)
                        : ForecastTable.printable(line));
    }
}
