package windsift.stage.neighbours;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.learn.HorizonRegressions;
import windsift.prior.PriorSettings;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/** Corrects a member that uses weather runs by how much more its neighbours expect at each horizon, which tells where their runs disagree. */
public final class NeighboursRuns implements Stage {
    private final Neighbourhood around;
    private final Supplier<HorizonRegressions> opener;
    private @Nullable HorizonRegressions correction;

    public NeighboursRuns(Neighbourhood around, Series series, PriorSettings settings, Memory memory) {
        this.around = around;
        opener = () -> new HorizonRegressions(
                series, settings.horizon(), NeighbourInputs.AHEAD_COUNT, settings.step(), memory);
        correction = memory.has("issued") ? opener.get() : null;
    }

    @Override
    public void learn(Observation newest) {
        if (correction != null) {
            correction.learn();
        }
    }

    @Override
    public Prediction forecast(Prediction before) {
        if (correction == null && around.ahead(before.target(), 1) != null) {
            correction = opener.get();
        }
        if (correction == null) {
            return before;
        }
        double[] values = correction.forecast(before.expected(), horizon -> around.ahead(before.target(), horizon));
        return before.expecting(i ->
                Double.isNaN(values[i]) ? before.expected()[i] : before.scale().possible(values[i]));
    }
}
