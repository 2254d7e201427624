package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.StoredFixture;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.journal.JournalEntry;
import windsift.prior.Priors;
import windsift.state.Format;
import windsift.state.StateException;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;
import windsift.upgrade.SensorUpgrade;

/** State outlives releases: a sensor goes on from each {@link StoredFixture} as the release that wrote it did. */
class StoredStateTest {

    private static final Sample SMALL = new Sample(1001, 1400);
    private static final Sample LONG = new Sample(4801, 5400);

    /** Five-minute readings, of which the first are stored. Their number is odd, so that half a step stays open. */
    record Sample(int storedReadings, int allReadings) {
        List<Reading> readings(int from, int to) {
            double[] speeds = Winds.speeds(allReadings, 11);
            return IntStream.range(from, to)
                    .mapToObj(i -> new Reading(Winds.START.plusSeconds(300L * i), speeds[i], i % 360, 0))
                    .toList();
        }

        OpenStorage stored(Settings settings) {
            var storage = new OpenStorage();
            var forecaster = new SensorForecaster("mast", settings, storage, ForecasterHost.PATIENT, RunSource.NONE);
            for (Reading reading : readings(0, storedReadings)) {
                forecaster.accept(reading, Winds.NOW);
                forecaster.save();
            }
            return storage;
        }

        List<Forecast> continued(Settings settings, Storage storage) {
            return Winds.feed(
                    new SensorForecaster(
                            "mast",
                            settings,
                            SensorUpgrade.of(storage, settings),
                            ForecasterHost.PATIENT,
                            RunSource.NONE),
                    readings(storedReadings, allReadings));
        }
    }

    private static String numbers(List<Forecast> forecasts) {
        return forecasts.stream()
                .flatMap(forecast -> forecast.horizons().stream())
                .map(horizon -> horizon.speed() + " "
                        + horizon.of(Target.SPEED).quantiles().q10() + " "
                        + horizon.of(Target.SPEED).quantiles().q90())
                .collect(Collectors.joining(" "));
    }

    static Stream<Arguments> fixtures() {
        return IntStream.rangeClosed(1, Format.VERSION)
                .boxed()
                .flatMap(version -> Stream.concat(
                        Stream.of("auto", "hybrid", "sarima", "emd-knn-m", "emd-lssvm-ar", "eemd-svm", "ann")
                                .map(model ->
                                        Arguments.of("format-" + version + "-" + model, Winds.small(model), SMALL)),
                        Stream.of("auto", "light")
                                .map(model -> Arguments.of(
                                        "format-" + version + "-" + model + "-defaults",
                                        Settings.defaults().with("model", model),
                                        LONG))));
    }

    /** Sensors that began with a prior, which format 1 lacks. */
    static Stream<Arguments> withPrior() {
        return IntStream.rangeClosed(2, Format.VERSION)
                .mapToObj(version -> "format-" + version)
                .flatMap(format -> Stream.of(
                        Arguments.of(format + "-auto-young", Winds.small("auto"), SMALL),
                        Arguments.of(format + "-auto-defaults-prior", Settings.defaults(), LONG),
                        Arguments.of(
                                format + "-light-defaults-prior",
                                Settings.defaults().with("model", "light"),
                                LONG)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"fixtures", "withPrior"})
    void committedStateContinuesWithTheSameForecasts(String name, Settings settings, Sample sample) throws IOException {
        var fixture = new StoredFixture(name);
        if (fixture.isToBeWritten()) {
            OpenStorage stored = sample.stored(settings);
            fixture.write(stored, () -> numbers(sample.continued(settings, stored)));
        }
        var storage = new OpenStorage();
        String expected = fixture.readInto(storage);
        // Without its journal, a model that was rebuilt in place of being restored could not pass.
        loseFirstSteps(storage);

        // The prior has been trained again, which only a young sensor notices.
        assertThat(StoredFixture.differenceOf(expected, numbers(sample.continued(settings, storage))))
                .isLessThanOrEqualTo(name.equals("format-2-auto-young") ? 0.003 : 0);
    }

    private static void loseFirstSteps(OpenStorage storage) {
        storage.values.keySet().removeIf(key -> key.matches("HISTORY journal/steps#[0-5]"));
    }

    @Test
    void stateOfANewerFormatIsRefusedAndLeftAlone() {
        OpenStorage storage = SMALL.stored(Winds.small("hybrid"));
        storage.values.values().forEach(value -> value[0] = Format.VERSION + 1);
        long written = storage.bytesWritten;
        assertThatThrownBy(() -> SMALL.continued(Winds.small("hybrid"), storage))
                .isInstanceOf(StateException.class)
                .hasMessageContaining("newer release");
        assertThat(storage.bytesWritten).isEqualTo(written);
    }

    @Test
    void aFormat1ModelIsStoredInTodaysFormatWithItsFirstStepAndThenContinuesAlike() throws IOException {
        var storage = new OpenStorage();
        String expected = new StoredFixture("format-1-auto").readInto(storage);
        loseFirstSteps(storage);
        List<Forecast> forecasts = new ArrayList<>();

        for (Reading reading : SMALL.readings(SMALL.storedReadings(), SMALL.allReadings())) {
            var forecaster = new SensorForecaster(
                    "mast",
                    Winds.small("auto"),
                    SensorUpgrade.of(storage, Winds.small("auto")),
                    ForecasterHost.PATIENT,
                    RunSource.NONE);
            forecasts.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
            assertThat(Format.versionOf(storage.values.get("CURRENT model"))).isEqualTo(Format.VERSION);
        }

        assertThat(numbers(forecasts)).isEqualTo(expected);
    }

    @Test
    void aYoungFormat1ModelIsRebuiltFromAllItsStepsAndSoHasThePrior() throws IOException {
        var storage = new OpenStorage();
        String released = new StoredFixture("format-1-auto").readInto(storage);
        Settings auto = Winds.small("auto");

        List<Forecast> forecasts = SMALL.continued(auto, storage);

        assertThat(forecasts).isEqualTo(SMALL.continued(auto, SMALL.stored(auto)));
        assertThat(numbers(forecasts)).isNotEqualTo(released);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theHistoryStartsWithTheStepsThatAReleaseHeld(int format) throws IOException {
        var storage = new OpenStorage();
        new StoredFixture("format-" + format + "-auto").readInto(storage);
        Settings auto = Winds.small("auto");

        SMALL.continued(auto, storage);

        assertThat(SensorForecaster.archiveIn(storage, auto, part -> {})
                        .stepsFrom(Long.MIN_VALUE)
                        .map(JournalEntry::index))
                .hasSize(500)
                .startsWith(auto.step().indexOf(Winds.START));
    }

    @Test
    void aWarmFormat1ModelIsNotRebuilt() throws IOException {
        var storage = new OpenStorage();
        String released = new StoredFixture("format-1-light-defaults").readInto(storage);

        assertThat(numbers(LONG.continued(Settings.defaults().with("model", "light"), storage)))
                .isEqualTo(released);
    }

    @Test
    void aFormat1ModelWithOtherSettingsIsRebuiltAndStaysWarm() throws IOException {
        var storage = new OpenStorage();
        new StoredFixture("format-1-auto-defaults").readInto(storage);
        Settings light = Settings.defaults().with("model", "light");

        List<Forecast> forecasts = LONG.continued(light, storage);

        assertThat(forecasts).hasSize(300).extracting(Forecast::status).containsOnly(Status.GOOD);
        OpenStorage journalAlone = LONG.stored(Settings.defaults().with("model", "persistence"));
        SensorForecaster.archiveIn(journalAlone, light, part -> {}).erase();
        assertThat(forecasts).isEqualTo(LONG.continued(light, journalAlone));
    }

    @Test
    void aFormat1ModelWithALongHorizonIsRebuiltAndForecastsNearlyAsItWouldHave() throws IOException {
        var storage = new OpenStorage();
        String released = new StoredFixture("format-1-light-horizon-48").readInto(storage);

        List<Forecast> forecasts =
                SMALL.continued(Winds.small("light").with("horizon", "48").withPriors(Priors.NONE), storage);

        assertThat(forecasts).hasSize(200).extracting(Forecast::status).containsOnly(Status.GOOD);
        assertThat(StoredFixture.differenceOf(released, numbers(forecasts.subList(0, 10))))
                .isLessThan(0.01);
    }

    @Test
    void anotherStepIsRefusedWithTheRemedy() {
        OpenStorage storage = SMALL.stored(Winds.small("hybrid"));
        long size = storage.size();
        assertThatThrownBy(() -> SMALL.continued(Winds.small("hybrid").with("step", "1h"), storage))
                .hasMessageContainingAll("steps of 10m", "application.id");
        assertThat(storage.size()).isEqualTo(size);
    }
}
