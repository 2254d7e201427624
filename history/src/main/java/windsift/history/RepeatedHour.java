package windsift.history;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells the two occurrences of the hour that the clocks repeat apart, by the order of one sensor's rows. These may run forwards or backwards, and may be in
 * the order of the true time or sorted by the clock's.
 */
final class RepeatedHour {
    /** A row this close to the hour shows from which side the file enters it. */
    private static final Duration NEAR = Duration.ofHours(6);

    private final Set<Long> used = new HashSet<>();
    private final boolean fileRunsBackwards;
    private @Nullable LocalDateTime previous;
    private boolean isInside;
    private boolean backwards;
    private boolean onSecondPass;

    RepeatedHour(boolean fileRunsBackwards) {
        this.fileRunsBackwards = fileRunsBackwards;
    }

    /** Takes note of a row outside the hour. */
    void pass(LocalDateTime local) {
        previous = local;
        isInside = false;
    }

    /** Chooses between the two instants that a row inside the hour can mean. */
    long choose(LocalDateTime local, long earlier, long later) {
        boolean isNear =
                previous != null && Duration.between(previous, local).abs().compareTo(NEAR) < 0;
        int advance = previous == null ? 0 : local.compareTo(previous);
        if (isInside && isNear) {
            onSecondPass |= backwards ? advance > 0 : advance < 0;
        } else {
            backwards = isNear ? advance < 0 : fileRunsBackwards;
            onSecondPass = false;
        }
        previous = local;
        isInside = true;
        long first = backwards ? later : earlier;
        long second = backwards ? earlier : later;
        long chosen = used.contains(first) || (onSecondPass && !used.contains(second)) ? second : first;
        used.add(chosen);
        return chosen;
    }
}
