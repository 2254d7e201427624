package windsift.stage.link;

import java.util.Arrays;
import windsift.learn.Correction;
import windsift.learn.KeptHorizons;
import windsift.model.Auto;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.stage.Residual;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/**
 * Forecasts a target that follows from the speed from its own past too, and moves the forecast towards that, as far as doing so has
 * paid at each horizon. A forecast that rests on a weather run knows more, and stays as it is.
 */
public final class OwnPastMix implements Stage {

    private final Series speeds;
    private final Past past;
    private final Predictor predictor;
    private final KeptHorizons kept;
    private final Correction correction;

    public OwnPastMix(Past speed, Memory memory) {
        speeds = speed.series();
        past = new Past("", speed.settings(), memory, null);
        predictor = Auto.steady(past, memory.part("point"));
        kept = Residual.horizonsUpTo(past.settings().horizon());
        correction = new Correction(
                past.series(), kept, 0, Correction.EVEN, past.settings().step(), memory);
    }

    @Override
    public void learn(Observation newest) {
        // The model takes the wind's direction, with the target's value as the vector's length.
        float own = Math.max(0, newest.value());
        Observation wind = speeds.newest();
        float ratio = wind.value() > 0 ? own / wind.value() : 0;
        var detail = new Observation.Detail(
                ratio * wind.detail().east(), ratio * wind.detail().north(), own, own, 0);
        past.series()
                .append(new Observation(
                        newest.target(),
                        newest.scale(),
                        newest.step(),
                        own,
                        newest.isTrusted(),
                        newest.startsStretch(),
                        detail));
        past.advance();
        predictor.learn(past.series().newest());
        correction.learn((horizon, other) -> (own - other) / newest.scale().slopeAt(other), (place, left) -> {});
    }

    @Override
    public Prediction forecast(Prediction before) {
        double[] other = before.expected();
        double[] changes = predictor.forecast();
        var gaps = new double[other.length];
        Arrays.setAll(
                gaps,
                i -> before.runAt(i + 1) != null
                        ? 0
                        : before.scale().possible(past.trends().value() + changes[i]) - other[i]);
        double[] shares = correction.propose(place -> {
            int i = kept.at(place) - 1;
            return gaps[i] == 0
                    ? null
                    : new double[] {other[i], gaps[i] / before.scale().slopeAt(other[i])};
        });
        return before.expecting(i -> other[i] + gaps[i] * kept.interpolate(i + 1, place -> shares[place]));
    }
}
