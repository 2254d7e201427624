package windsift.poller;

import java.time.Duration;
import java.time.Instant;

/** The weather poller's clock, and its only way to wait. Tests give one that takes no time. */
public interface Timekeeper {
    Instant now();

    /** Waits for so long, which may be zero. To stop the poller, this throws an unchecked exception of its own choice. */
    void sleep(Duration duration) throws InterruptedException;
}
