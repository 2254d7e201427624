package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Runs;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.journal.ModelKeeper;
import windsift.journal.RebuildCause;
import windsift.state.Memory;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;

/** A rebuild reaches back beyond the journal, into the archive. */
@Tag("long")
class LongRebuildTest {
    private static final Settings LIGHT = Winds.small("light").with("checkpoint", "256");
    private static final int STEPS = 4600;
    /** More than the journal has, but so few that the model itself learns them all. */
    private static final int FEW = 2600;

    private static final List<Reading> READINGS = Turbines.readings("t", STEPS + 200, 0);
    private static final List<Run> RUNS =
            Runs.imperfect(READINGS.stream().mapToDouble(Reading::speed).toArray());

    private static Mast after(Settings settings, int steps) {
        var mast = new Mast(settings);
        mast.runs.addAll(RUNS);
        mast.sendLive(READINGS.subList(0, steps));
        return mast;
    }

    private static Mast copyOf(Mast mast, Settings settings) {
        var copy = new Mast(settings);
        copy.storage.values.putAll(mast.storage.values);
        copy.runs.addAll(mast.runs);
        copy.restore();
        return copy;
    }

    private static List<Forecast> next(Mast mast, int from) {
        mast.sendLive(READINGS.subList(from, from + 200));
        return mast.flush().from(from);
    }

    private static void alterModel(Mast mast, Consumer<Memory> change) {
        Memory model = Memory.open(mast.storage, ModelKeeper.NAME);
        change.accept(model);
        model.save();
        mast.restore();
    }

    private static double rmse(List<Forecast> forecasts, Target target) {
        return Math.sqrt(IntStream.range(4, forecasts.size())
                .mapToDouble(i -> forecasts.get(i).measured().of(target)
                        - forecasts.get(i - 4).horizons().get(3).of(target).expected())
                .map(error -> error * error)
                .average()
                .orElseThrow());
    }

    @Test
    void aModelThatIsOlderThanItsJournalComesBackAsIfTheSettingsHadAlwaysBeenInForce() {
        Settings hybrid = LIGHT.with("model", "hybrid");
        Mast changed = copyOf(after(LIGHT, FEW), hybrid);

        assertThat(next(changed, FEW)).isEqualTo(next(after(hybrid, FEW), FEW));
        assertThat(changed.rebuilds).containsExactly(RebuildCause.SETTINGS);
    }

    @ParameterizedTest
    @CsvSource({"auto,1", "hybrid,2", "emd-ar,3", "arima,2"})
    void aCostlyModelTakesOverFromTheQuickOneAndIsNearlyAsGoodAsAnUnbrokenOne(String model, double percent) {
        Settings settings = LIGHT.with("model", model);
        Mast changed = copyOf(after(LIGHT.with("model", "persistence"), STEPS), settings);

        List<Forecast> rebuilt = next(changed, STEPS);
        List<Forecast> unbroken = next(after(settings, STEPS), STEPS);

        assertThat(rebuilt)
                .allMatch(it -> it.basis().model().equals(model) && it.basis().weatherIssued() != null);
        assertThat(rmse(rebuilt, Target.SPEED)).isCloseTo(rmse(unbroken, Target.SPEED), withinPercentage(percent));
        assertThat(rmse(rebuilt, Target.POWER)).isCloseTo(rmse(unbroken, Target.POWER), withinPercentage(percent));
        SensorForecaster.erase(changed.storage);
        assertThat(changed.storage.values).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"header", "weather/revision", "targets.revision"})
    void slicesAndCrashesChangeNoForecast(String outdated) {
        Settings auto = LIGHT.with("model", "auto");
        Mast whole = after(auto, STEPS);
        alterModel(whole, model -> model.longs(outdated, outdated.equals("header") ? 5 : 1)[0]++);
        Mast sliced = copyOf(whole, auto);
        var random = new Random(1);

        for (Reading reading : READINGS.subList(STEPS, STEPS + 200)) {
            sliced.stepsLeft = random.nextInt(200);
            sliced.sendLive(List.of(reading));
            if (random.nextInt(8) == 0) {
                sliced.restore();
            }
        }
        sliced.stepsLeft = Long.MAX_VALUE;

        assertThat(sliced.flush().from(STEPS)).isEqualTo(next(whole, STEPS));
        assertThat(sliced.rebuilds).containsExactly(RebuildCause.REVISION);
    }

    @Test
    void aRevisionOfTheLinksLeavesTheSpeedsStagesAsTheyAre() {
        Settings auto = LIGHT.with("model", "auto");
        Mast unbroken = after(auto, STEPS);
        Mast revised = copyOf(unbroken, auto);
        alterModel(revised, model -> model.longs("targets.revision", 1)[0]++);

        List<Forecast> rebuilt = next(revised, STEPS);
        List<Forecast> expected = next(unbroken, STEPS);

        assertThat(rebuilt.stream().map(it -> it.horizons().get(3).of(Target.SPEED)))
                .containsExactlyElementsOf(expected.stream()
                        .map(it -> it.horizons().get(3).of(Target.SPEED))
                        .toList());
        assertThat(rebuilt).isNotEqualTo(expected);
        assertThat(rmse(rebuilt, Target.POWER)).isCloseTo(rmse(expected, Target.POWER), withinPercentage(1));
        assertThat(revised.storage.values.keySet()).noneMatch(name -> name.contains("rebuild"));
    }

    @Test
    void aRevisionOfTheBlendLeavesTheOwnModelAsItIs() {
        Settings auto = LIGHT.with("model", "auto");
        Mast unbroken = after(auto, STEPS);
        Mast revised = copyOf(unbroken, auto);
        alterModel(revised, model -> model.longs("weather/revision", 1)[0]++);

        List<Forecast> rebuilt = next(revised, STEPS);
        List<Forecast> expected = next(unbroken, STEPS);

        assertThat(rebuilt.stream().map(it -> it.horizons().get(3).weather()))
                .containsExactlyElementsOf(expected.stream()
                        .map(it -> it.horizons().get(3).weather())
                        .toList());
        assertThat(rebuilt).isNotEqualTo(expected);
        assertThat(rmse(rebuilt, Target.SPEED)).isCloseTo(rmse(expected, Target.SPEED), withinPercentage(1));
    }

    @Test
    void historyTeachesALiveSensorAllOfItWithoutWaitingForItsNextStep() {
        var live = new Mast(LIGHT);
        live.sendLive(READINGS.subList(STEPS - 50, STEPS));
        live.runs.addAll(RUNS);

        live.teach(READINGS.subList(0, STEPS - 50));

        assertThat(live.forecaster.isBehind()).isTrue();
        assertThat(live.flush().forecaster.isBehind()).isFalse();
        assertThat(live.rebuilds).containsExactly(RebuildCause.HISTORY);
        assertThat(next(live, STEPS)).isEqualTo(next(after(LIGHT, STEPS), STEPS));
    }

    @Test
    void historyTeachesAnOldSensorWhoseModelKnowsOnlyItsJournal() {
        var mast = new Mast(LIGHT);
        mast.sendLive(READINGS.subList(0, STEPS - 1));
        SensorForecaster.archiveIn(mast.storage, LIGHT, part -> {}).erase();
        alterModel(mast, model -> model.longs("header", 5)[0]++);
        mast.sendLive(READINGS.subList(STEPS - 1, STEPS));

        mast.teach(READINGS.subList(0, STEPS - 100));

        assertThat(mast.flush().rebuilds).containsExactly(RebuildCause.REVISION, RebuildCause.HISTORY);
    }

    @Test
    void aDamagedPieceIsNamedAndTheRestIsLearned() {
        Settings longer = LIGHT.with("horizon", "5");
        Mast mast = copyOf(after(LIGHT, STEPS), longer);
        String piece = mast.storage.values.keySet().stream()
                .filter(name -> name.contains("archive/steps#"))
                .skip(3)
                .findFirst()
                .orElseThrow();
        mast.storage.values.get(piece)[100] ^= 1;

        List<Forecast> rebuilt = next(mast, STEPS);

        assertThat(mast.damaged).containsOnly(piece.substring("HISTORY ".length()));
        assertThat(rmse(rebuilt, Target.SPEED))
                .isCloseTo(rmse(next(after(longer, STEPS), STEPS), Target.SPEED), withinPercentage(1));
    }
}
