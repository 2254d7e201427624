package windsift.stage.link;

import java.util.Arrays;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.learn.Merit;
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
    private static final Merit.Belief EVEN = new Merit.Belief(0.5, 200);

    // What is issued at each horizon.
    private static final int OTHER = 0;
    private static final int GAP = 1;

    private final Series speeds;
    private final Past past;
    private final Predictor predictor;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final Merit merit;

    public OwnPastMix(Past speed, Memory memory) {
        speeds = speed.series();
        past = new Past("", speed.settings(), memory, null);
        predictor = Auto.steady(past, memory.part("point"));
        kept = Residual.horizonsUpTo(past.settings().horizon());
        issued = new IssuedValues(past.series(), kept, 2, Order.BY_HORIZON, memory);
        merit = new Merit(kept, EVEN, memory, "gaps");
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
        issued.forEachOutcome(place -> {
            if (issued.due(place, GAP) != 0) {
                double other = issued.due(place, OTHER);
                double slope = newest.scale().slopeAt(other);
                merit.add(place, issued.due(place, GAP) / slope, (own - other) / slope);
            }
        });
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
        issued.add(place -> new double[] {other[kept.at(place) - 1], gaps[kept.at(place) - 1]});
        return before.expecting(i -> other[i] + gaps[i] * kept.interpolate(i + 1, merit::at));
    }
}
