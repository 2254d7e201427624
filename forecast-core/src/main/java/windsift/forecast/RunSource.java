package windsift.forecast;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import windsift.weather.Notice;

/** Where a sensor's forecaster finds its weather runs and its limits. It asks as each step closes, and keeps what it is given. */
public interface RunSource {
    RunSource NONE = (time, taker) -> {};

    /** Hands over, in order of issue, those that were issued at or before a time and have not been handed over yet. */
    void takeIssuedBy(Instant time, Consumer<Notice> taker);

    /** A source of runs and limits that are known beforehand, and come in order of issue. */
    static RunSource of(Iterable<? extends Notice> inOrder) {
        Iterator<? extends Notice> runs = inOrder.iterator();
        Deque<Notice> next = new ArrayDeque<>();
        return (time, taker) -> {
            while (!next.isEmpty() || (runs.hasNext() && next.add(runs.next()))) {
                if (next.element().issued().isAfter(time)) {
                    break;
                }
                taker.accept(next.remove());
            }
        };
    }

    /** This source's and then another's. */
    default RunSource and(RunSource other) {
        return (time, taker) -> {
            takeIssuedBy(time, taker);
            other.takeIssuedBy(time, taker);
        };
    }
}
