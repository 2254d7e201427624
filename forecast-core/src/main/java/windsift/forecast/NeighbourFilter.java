package windsift.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import windsift.weather.Notice;
import windsift.weather.Run;

/**
 * Passes on the runs and limits that come with one step, except for neighbours' runs that say nothing: a copy of the sensor's own, and any before
 * the sensor has one of its own to set them beside. Those of one time of issue may come in any order.
 */
final class NeighbourFilter implements Consumer<Notice> {
    private final Consumer<Notice> next;
    private final Set<Long> own = new HashSet<>();
    private final List<Run> waiting = new ArrayList<>();
    private Instant firstOwn;

    NeighbourFilter(boolean hasOwnRuns, Consumer<Notice> next) {
        this.next = next;
        firstOwn = hasOwnRuns ? Instant.MIN : Instant.MAX;
    }

    @Override
    public void accept(Notice notice) {
        if (!waiting.isEmpty() && !waiting.get(0).issued().equals(notice.issued())) {
            finish();
        }
        if (notice instanceof Run run && !run.source().isOwn()) {
            waiting.add(run);
            return;
        }
        if (notice instanceof Run run) {
            own.add(fingerprintOf(run));
            firstOwn = firstOwn.isBefore(run.issued()) ? firstOwn : run.issued();
        }
        next.accept(notice);
    }

    void finish() {
        waiting.stream()
                .filter(run -> !run.issued().isBefore(firstOwn) && !own.contains(fingerprintOf(run)))
                .forEach(next);
        waiting.clear();
    }

    /** A year of runs may come at once, and would not fit the heap. */
    private static long fingerprintOf(Run run) {
        return run.issued().toEpochMilli() << Integer.SIZE ^ run.values().hashCode();
    }
}
