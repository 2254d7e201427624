package windsift.poller;

import java.time.Duration;
import java.time.Instant;

/** A clock that moves only when it is slept on. */
final class FakeTime implements Timekeeper {
    static final Instant START = Instant.parse("2026-03-01T10:20:00Z");

    /** What a sleep throws once the time is up, as Ctrl-C would. */
    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private volatile Instant now = START;
    private volatile Instant end = Instant.MAX;

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public void sleep(Duration duration) {
        pass(duration);
        if (!now.isBefore(end)) {
            end = Instant.MAX;
            throw new Stopped();
        }
    }

    synchronized void pass(Duration duration) {
        now = now.plus(duration);
    }

    void stopAfter(Duration duration) {
        end = now.plus(duration);
    }
}
