package windsift.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import windsift.plant.Allowance;
import windsift.plant.Allowances;
import windsift.plant.Limit;
import windsift.step.StepLength;

/** The limits of an {@link Archive} that bear on one step after another. Only those that have not ended are on the heap. */
public final class LimitBook {
    private static final Comparator<KnownLimit> BY_START = Comparator.comparing(
                    (KnownLimit it) -> it.limit().from())
            .thenComparing(it -> it.limit().toString())
            .thenComparingLong(KnownLimit::cameStep);

    private final Archive archive;
    private final StepLength length;
    private final NavigableSet<KnownLimit> open = new TreeSet<>(BY_START);
    private long openFromStep = Long.MAX_VALUE;

    LimitBook(Archive archive, StepLength length) {
        this.archive = archive;
        this.length = length;
    }

    void add(KnownLimit limit) {
        open.add(limit);
    }

    /** What the limits allow in a step and some after it, as it was known at the end of another step. See {@link Allowances#of}. */
    public List<Map<String, Allowance>> allowances(long step, int horizons, long knownStep) {
        if (step < openFromStep) {
            archive.limitsEndingAfter(length.startOf(step)).forEach(open::add);
        }
        openFromStep = step;
        if (open.isEmpty()) {
            return List.of();
        }
        Instant from = length.startOf(step);
        Instant until = length.startOf(step + horizons + 1);
        List<Limit> bearing = new ArrayList<>();
        for (Iterator<KnownLimit> all = open.iterator(); all.hasNext(); ) {
            KnownLimit next = all.next();
            if (!next.limit().from().isBefore(until)) {
                break;
            }
            if (!next.limit().to().isAfter(from)) {
                all.remove();
            } else if (next.cameStep() <= knownStep) {
                bearing.add(next.limit());
            }
        }
        return Allowances.of(bearing, length, step, horizons + 1);
    }
}
