package windsift.stage.blend;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.model.Past;
import windsift.stage.blend.Blend.Blended;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Scale;
import windsift.weather.RunLog;

/**
 * What follows a sensor's own model once it has had a weather run: the blend, and the spread of the blend's own errors. The
 * model's spread goes on learning beside it, so a horizon that no run covers has at once the interval that it would always have had.
 */
public final class WeatherStage {
    private static final String NAME = "weather";

    private final Blend blend;
    private final Spread uncertainty;
    private List<@Nullable Blended> blended = List.of();
    private double[] ownSpeeds = {};

    public WeatherStage(Past past, Memory model, RunLog runs, Spread own, boolean isMeter) {
        Memory memory = model.part(NAME);
        blend = new Blend(past, memory, runs, isMeter);
        uncertainty = own.forCorrected(memory.part("spread"), Blend.DOUBTS, blend::doubts);
    }

    public static boolean isIn(Memory model) {
        return Blend.revisionIn(model.part(NAME)).isPresent();
    }

    /** Whether a stored model has a stage that another revision made. */
    public static boolean isOutdatedIn(Memory model) {
        return Blend.revisionIn(model.part(NAME)).stream().anyMatch(revision -> revision != Blend.REVISION);
    }

    /** Takes the model's forecast from the newest step, and returns the final one. */
    public List<Distribution> advance(List<Distribution> own, Scale scale, long journalRow) {
        ownSpeeds = own.stream().mapToDouble(Distribution::expected).toArray();
        blended = blend.advance(ownSpeeds, journalRow);
        var speeds = new double[own.size()];
        for (int i = 0; i < speeds.length; i++) {
            Blended result = blended.get(i);
            speeds[i] = result == null ? Double.NaN : scale.possible(result.speed());
        }
        List<Distribution> corrected = uncertainty.advance(speeds, scale);
        return IntStream.range(0, speeds.length)
                .mapToObj(i -> (Double.isNaN(speeds[i]) ? own : corrected).get(i))
                .toList();
    }

    /** What the last forecast took from the runs at a horizon; null if none covered it. */
    public Forecast.@Nullable Weather at(int horizon) {
        Blended result = blended.get(horizon - 1);
        return result == null
                ? null
                : new Forecast.Weather(result.issued(), (float) result.runSpeed(), (float) ownSpeeds[horizon - 1]);
    }
}
