package windsift.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import windsift.decompose.Decomposition;
import windsift.decompose.SlidingDecomposition;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.step.EvenSeries;
import windsift.targets.Series;

/**
 * The newest value of each mode at every step, c_k(t), as it was then. It is never rewritten, so a model that is trained
 * on these values meets the same end effects as it will live.
 */
public final class Modes {
    /** A mode whose lag-one partial autocorrelation is below this is a high-frequency one. */
    public static final double WEAK_PACF = 0.7;

    /** Yields the values at the series' newest row. */
    interface Source {
        double[] newest();

        default void explain(Explanation explanation) {}
    }

    private final Source source;
    private final Table ends;

    Modes(Memory memory, int parts, Source source) {
        this.source = source;
        ends = memory.table("ends", parts, Series.CAPACITY);
    }

    static Modes sliding(
            Memory memory, Series series, Decomposition decomposition, int window, Supplier<double[]> continuation) {
        SlidingDecomposition sliding = new SlidingDecomposition(decomposition, window, memory);
        return new Modes(memory, decomposition.modes() + 1, new Source() {
            @Override
            public double[] newest() {
                if (series.stretch() == 1) {
                    sliding.restart();
                }
                return sliding.add(series.newest().step(), series.newest().value(), continuation.get());
            }

            @Override
            public void explain(Explanation explanation) {
                explanation.modes(sliding.parts());
            }
        });
    }

    /** The values that a decomposition of the whole series gives, its future included. */
    static Modes inHindsight(Memory memory, Series series, Decomposition decomposition, EvenSeries whole) {
        double[][] parts = decomposition.of(whole.speeds());
        return new Modes(memory, parts.length, () -> {
            int at = whole.positionOf(series.newest().step());
            return Arrays.stream(parts).mapToDouble(part -> part[at]).toArray();
        });
    }

    void advance() {
        ends.append(source.newest());
    }

    /** The number of modes, with the residue as the last. */
    int count() {
        return ends.width();
    }

    double at(long row, int mode) {
        return ends.get(row, mode);
    }

    public List<Signal> signals() {
        return IntStream.range(0, count())
                .<Signal>mapToObj(mode -> row -> at(row, mode))
                .toList();
    }

    void unloadAllBut(int latestRows) {
        ends.unloadAllBut(latestRows);
    }

    void explain(Explanation explanation) {
        source.explain(explanation);
    }
}
