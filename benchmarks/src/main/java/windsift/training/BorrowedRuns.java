package windsift.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import windsift.step.Reading;
import windsift.weather.Run;

/**
 * Weather runs to train on, where there are no real ones. Another station's smoothed future errs much as a weather model does: it
 * has another mean and daily cycle, and its fronts come early or late. Only the training reads that future.
 */
final class BorrowedRuns {
    private static final int HOURS_BETWEEN_RUNS = 24;
    private static final int REACH_HOURS = 72;

    /** One start in so many gets runs from the wrong weeks, so that the prior learns to give up on useless ones. */
    private static final int STARTS_A_USELESS_ONE = 10;

    private static final int WRONG_BY_HOURS = 24 * 40;

    private BorrowedRuns() {}

    /** The runs for some hours of one of a network's sites. */
    static List<Run> of(Source network, Measured site, int from, int hours, Random random) {
        List<Measured> others = network.series().stream()
                .filter(other -> !other.id().equals(site.id()))
                .toList();
        List<Reading> lender = others.get(random.nextInt(others.size())).readings();
        int shift = random.nextInt(STARTS_A_USELESS_ONE) == 0 ? WRONG_BY_HOURS : 0;
        int end = site.readings().size();

        List<Run> runs = new ArrayList<>();
        for (int issued = from; issued < Math.min(end, from + hours); issued += HOURS_BETWEEN_RUNS) {
            List<Run.Value> values = IntStream.range(issued, Math.min(end, issued + REACH_HOURS))
                    .mapToObj(hour -> new Run.Value(
                            site.readings().get(hour).time(),
                            (speedAt(lender, hour + shift - 1)
                                            + speedAt(lender, hour + shift)
                                            + speedAt(lender, hour + shift + 1))
                                    / 3,
                            at(lender, hour + shift).direction()))
                    .filter(value -> !Double.isNaN(value.speed()))
                    .toList();
            if (!values.isEmpty()) {
                runs.add(new Run(site.readings().get(issued).time(), values));
            }
        }
        return runs;
    }

    private static double speedAt(List<Reading> readings, int hour) {
        return at(readings, hour).speed();
    }

    private static Reading at(List<Reading> readings, int hour) {
        return readings.get(Math.floorMod(hour, readings.size()));
    }
}
