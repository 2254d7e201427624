package windsift.stage.neighbours;

import java.util.Arrays;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.prior.PriorSettings;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * Lets a farm's new member gain from its neighbours before it has learned which of them is upwind. It goes by what they see on
 * average, which means the same in every farm.
 */
public record NeighbourPrior(Neighbourhood around, FadingCorrection correction) implements Stage {
    /** See {@link FadingCorrection#open}. */
    public static Stage open(
            Target target, Neighbourhood around, Series series, PriorSettings settings, Memory memory) {
        PriorPart part = switch (target) {
            case SPEED, GUST -> PriorPart.NEIGHBOURS;
            case POWER -> PriorPart.NEIGHBOURS_POWER;
        };
        FadingCorrection correction = FadingCorrection.open(part, settings, series, memory, true);
        return correction == null ? NONE : new NeighbourPrior(around, correction);
    }

    @Override
    public void learn(Observation newest) {
        if (correction.youth() > 0) {
            correction.learn(horizon -> newest.scale().to(newest.value()));
        }
    }

    @Override
    public Prediction forecast(Prediction before) {
        if (correction.youth() == 0) {
            return before;
        }
        double[] values = before.expected();
        double[] seen = around.pooled(before.target());
        double[] added = correction.forecast(
                Arrays.stream(values).map(before.scale()::to).toArray(), horizon -> seen);
        return before.expecting(i -> added[i] == 0 ? values[i] : before.scale().moved(values[i], added[i]));
    }
}
