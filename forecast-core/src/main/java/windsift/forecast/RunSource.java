package windsift.forecast;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import windsift.weather.Notice;

/** Where a sensor's forecaster finds its weather runs and its limits. It asks as each step closes, and keeps what it is given. */
public interface RunSource {
    RunSource NONE = (time, taker) -> {};

    /** Hands over, in order of issue, those that were issued at or before a time and have not been handed over yet. */
    void takeIssuedBy(Instant time, Consumer<Notice> taker);

    /** Shows the same, and keeps them. A schedule asks for this, since it does not wait for a step. It may leave out the runs that have ended. */
    default void peekIssuedBy(Instant time, Consumer<Notice> taker) {}

    /** A source from its two ways of giving them. */
    static RunSource of(BiConsumer<Instant, Consumer<Notice>> take, BiConsumer<Instant, Consumer<Notice>> peek) {
        return new RunSource() {
            @Override
            public void takeIssuedBy(Instant time, Consumer<Notice> taker) {
                take.accept(time, taker);
            }

            @Override
            public void peekIssuedBy(Instant time, Consumer<Notice> taker) {
                peek.accept(time, taker);
            }
        };
    }

    /** A source of runs and limits that are known beforehand, and come in order of issue. */
    static RunSource of(Iterable<? extends Notice> inOrder) {
        Iterator<? extends Notice> rest = inOrder.iterator();
        Deque<Notice> next = new ArrayDeque<>();
        return of(
                (time, taker) -> {
                    while ((!next.isEmpty() || (rest.hasNext() && next.add(rest.next())))
                            && !next.element().issued().isAfter(time)) {
                        taker.accept(next.remove());
                    }
                },
                (time, taker) -> {
                    while (rest.hasNext()
                            && (next.isEmpty() || !next.getLast().issued().isAfter(time))) {
                        next.add(rest.next());
                    }
                    next.stream()
                            .takeWhile(notice -> !notice.issued().isAfter(time))
                            .forEach(taker);
                });
    }

    /** This source's and then another's. */
    default RunSource and(RunSource other) {
        BiConsumer<Instant, Consumer<Notice>> take = this::takeIssuedBy;
        BiConsumer<Instant, Consumer<Notice>> peek = this::peekIssuedBy;
        return of(take.andThen(other::takeIssuedBy), peek.andThen(other::peekIssuedBy));
    }

    /** With each changed, or left out. */
    default RunSource map(Function<Notice, Optional<? extends Notice>> change) {
        UnaryOperator<Consumer<Notice>> changing =
                taker -> notice -> change.apply(notice).ifPresent(taker);
        return of(
                (time, taker) -> takeIssuedBy(time, changing.apply(taker)),
                (time, taker) -> peekIssuedBy(time, changing.apply(taker)));
    }
}
