package windsift.output;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Forecast.Measured;
import windsift.targets.Target;

/**
 * The forecasts that several models issued from the same step of one id, and what was later measured.
 *
 * @param later by horizon from 1, with null where nothing was
 */
public record Issue(List<Forecast> byModel, List<@Nullable Measured> later) {
    /** One model's, whose outcomes are all still unknown. */
    public static Issue open(Forecast forecast) {
        return new Issue(
                List.of(forecast), Collections.nCopies(forecast.horizons().size(), null));
    }

    /** The first model's forecast, for what all share: the id, the times and what was measured at the cutoff. */
    public Forecast first() {
        return byModel.get(0);
    }

    /** NaN where it is unknown. */
    public float outcome(Target target, int horizon) {
        Measured measured = later.get(horizon - 1);
        return measured == null || (measured.isSpike() && target == Target.SPEED) ? Float.NaN : measured.of(target);
    }
}
