package windsift.feed;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import windsift.cluster.GroupProgress;

/** How long to wait for a forecaster: for a given time, or else for as long as it runs and makes progress. */
final class Patience {
    /** Longer than a forecaster takes to start, or to share out its sensors again. */
    private static final Duration MOST_STANDSTILL = Duration.ofSeconds(30);

    private static final Duration LONGEST_EXTENSION = Duration.ofMinutes(1);

    private final GroupProgress forecaster;
    private final @Nullable Duration given;
    private final Instant start = Instant.now();
    private Instant news = start;
    private long position = -1;

    Patience(GroupProgress forecaster, @Nullable Duration given) {
        this.forecaster = forecaster;
        this.given = given;
    }

    /** Prolongs a given time, by up to a minute in all. */
    void onRejection() {
        news = Instant.now();
    }

    boolean isOver() {
        return isOver(0);
    }

    /** The same with a further number that rises as it makes progress. */
    boolean isOver(long otherProgress) {
        Instant now = Instant.now();
        if (given != null) {
            return !now.isBefore(news.plus(given))
                    || now.isAfter(start.plus(given).plus(LONGEST_EXTENSION));
        }
        long reached = forecaster.position() + otherProgress;
        news = reached == position ? news : now;
        position = reached;
        return now.isAfter(news.plus(MOST_STANDSTILL)) || !forecaster.isRunning();
    }
}
