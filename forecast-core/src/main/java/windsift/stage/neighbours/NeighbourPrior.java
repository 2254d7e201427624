package windsift.stage.neighbours;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.prior.PriorSettings;
import windsift.state.Memory;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * Lets a farm's new member gain from its neighbours before it has learned which of them is upwind. It goes by what they see on
 * average, which means the same in every farm.
 */
final class NeighbourPrior {
    private final Series series;
    private final FadingCorrection correction;

    private NeighbourPrior(Series series, FadingCorrection correction) {
        this.series = series;
        this.correction = correction;
    }

    /** See {@link FadingCorrection#open}. */
    static @Nullable NeighbourPrior open(Target target, PriorSettings settings, Series series, Memory memory) {
        PriorPart part = target == Target.POWER ? PriorPart.NEIGHBOURS_POWER : PriorPart.NEIGHBOURS;
        FadingCorrection correction = FadingCorrection.open(part, settings, series, memory, true);
        return correction == null ? null : new NeighbourPrior(series, correction);
    }

    /**
     * Learns from the series' newest row, and returns the final forecast. The arrays go by horizon from 1.
     *
     * @param corrected by what the member has itself learned of its neighbours
     * @param around gives what the neighbours see; null if the forecast is to stay as it is
     */
    double[] advance(double[] corrected, Scale scale, @Nullable Supplier<double[]> around) {
        if (correction.youth() == 0) {
            return corrected;
        }
        double[] seen = around == null ? null : around.get();
        double[] points = Arrays.stream(corrected).map(scale::to).toArray();
        double[] added = correction.advance(points, horizon -> seen, horizon -> scale.to(series.value(series.now())));
        Arrays.setAll(
                added,
                i -> added[i] == 0
                        ? corrected[i]
                        : scale.possible(corrected[i] + scale.slopeAt(corrected[i]) * added[i]));
        return added;
    }
}
