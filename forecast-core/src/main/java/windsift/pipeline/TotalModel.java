package windsift.pipeline;

import static java.util.Objects.requireNonNullElse;

import java.util.stream.IntStream;
import windsift.farm.Sum;
import windsift.forecast.ForecastMaker;
import windsift.forecast.PlantForecast;
import windsift.forecast.Settings;
import windsift.stage.neighbours.CorrectedTarget;
import windsift.stage.own.Catalogue;
import windsift.stage.spread.RelativeSpread;
import windsift.state.Memory;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Status;

/**
 * Puts a spread around a farm's summed forecast. The members' quantiles cannot be added, since their errors partly cancel, so
 * their sum is only a first guess, and the spread is learned from the total's own errors.
 */
public final class TotalModel {
    // Places in the stored state.
    private static final int LEARNED_STEPS = 0;
    private static final int LAST_STEP = 1;
    private static final int PRODUCERS = 2;

    private final String farmId;
    private final Settings settings;
    private final long[] state;
    private final Series series;
    private final RelativeSpread spread;

    public TotalModel(String farmId, Settings settings, Memory memory) {
        this.farmId = farmId;
        this.settings = settings;
        state = memory.longs("progress", 3);
        series = new Series(memory, settings.horizon() + 1);
        spread = new RelativeSpread(series, CorrectedTarget.priorSettingsOf(settings), memory.part("spread"));
    }

    /** Learns from the next step's sum, and returns the forecast from it. */
    public PlantForecast advance(long step, Sum sum) {
        Scale scale = Scale.ofPower(sum.lowest(), sum.highest());
        long missing = step - state[LAST_STEP] - 1;
        boolean startsRun =
                series.now() < 0 || missing < 0 || missing >= settings.horizon() || state[PRODUCERS] != sum.producers();
        for (long i = 0; i < missing && !startsRun; i++) {
            series.append(0, false, false);
            spread.advance(new double[settings.horizon()], new double[settings.horizon()], scale);
        }
        boolean isTrusted = !Float.isNaN(sum.outcome());
        series.append(isTrusted ? sum.outcome() : 0, isTrusted, startsRun);
        state[LEARNED_STEPS] += isTrusted ? 1 : 0;
        state[LAST_STEP] = step;
        state[PRODUCERS] = sum.producers();
        double[] values = IntStream.range(0, settings.horizon())
                .mapToDouble(i -> scale.possible(sum.expected()[i]))
                .toArray();
        double[] guesses = IntStream.range(0, values.length)
                .mapToDouble(i -> sum.errors()[i] / scale.slopeAt(values[i]))
                .toArray();

        return new PlantForecast(
                farmId,
                settings.step().startOf(step),
                settings.step(),
                sum.isFallback() ? Catalogue.PERSISTENCE : requireNonNullElse(sum.standIn(), settings.model()),
                statusOf(sum),
                sum.measured(),
                spread.advance(values, guesses, scale).stream()
                        .map(ForecastMaker::powerOf)
                        .toList(),
                sum.periodSteps(),
                sum.weatherIssued(),
                0,
                sum.members(),
                sum.missing(),
                sum.standIn() == null ? null : settings.model());
    }

    private Status statusOf(Sum sum) {
        if (sum.isFallback()) {
            return Status.FALLBACK;
        }
        if (!sum.missing().isEmpty()) {
            return Status.AFTER_GAP;
        }
        return Catalogue.PERSISTENCE.equals(sum.standIn()) || state[LEARNED_STEPS] < settings.window()
                ? Status.WARMING_UP
                : Status.GOOD;
    }
}
