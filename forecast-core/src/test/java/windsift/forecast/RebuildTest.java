package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.journal.Journal;
import windsift.journal.JournalEntry;
import windsift.journal.ModelKeeper;
import windsift.journal.RebuildCause;
import windsift.state.Memory;
import windsift.step.Reading;
import windsift.step.Step;
import windsift.targets.Status;
import windsift.targets.Target;

/** A model comes back from the journal: after a restore, a change, a failure or a loss, and in slices of any size. */
class RebuildTest {
    private static final Settings HYBRID = Winds.small("hybrid");
    private static final List<Reading> READINGS = Winds.readings(Winds.speeds(400, 1));
    private static final List<Reading> BEFORE = READINGS.subList(0, 300);
    private static final List<Reading> AFTER = READINGS.subList(300, 400);

    private final OpenStorage storage = new OpenStorage();
    private final TestHost host = new TestHost();

    private static final class TestHost implements ForecasterHost {
        final List<RebuildCause> rebuilds = new ArrayList<>();
        long stepsAllowed = Long.MAX_VALUE;
        long stepsGranted;
        byte[] snapshot;

        @Override
        public boolean hasTime() {
            boolean granted = stepsGranted < stepsAllowed;
            stepsGranted += granted ? 1 : 0;
            return granted;
        }

        @Override
        public byte[] snapshot() {
            return snapshot;
        }

        @Override
        public void onRebuild(RebuildCause cause) {
            rebuilds.add(cause);
        }
    }

    private static List<Forecast> unbroken(Settings settings) {
        return Winds.forecasts(settings, READINGS).subList(BEFORE.size(), READINGS.size());
    }

    private SensorForecaster open(Settings settings) {
        return new SensorForecaster("mast", settings, storage, host, RunSource.NONE);
    }

    /** Feeds readings as the stream does, with a save after each. */
    private List<Forecast> feed(SensorForecaster forecaster, List<Reading> readings) {
        List<Forecast> forecasts = new ArrayList<>();
        for (Reading reading : readings) {
            forecasts.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
        }
        return forecasts;
    }

    private void alterStoredModel(Consumer<Memory> change) {
        Memory model = Memory.open(storage, ModelKeeper.NAME);
        change.accept(model);
        model.save();
    }

    private void spoilWeights() {
        alterStoredModel(model -> model.part("point").floats("weights", 4 * 4 * 17)[0] = Float.NaN);
    }

    @ParameterizedTest
    @CsvSource({"model,persistence", "horizon,7", "window,64", "modes,2", "learner,knn", "seed,5"})
    void changedSettingsAreRebuiltAsIfTheyHadAlwaysBeenInForce(String key, String value) {
        feed(open(HYBRID), BEFORE);
        Settings changed = HYBRID.with(key, value);

        assertThat(feed(open(changed), AFTER)).isEqualTo(unbroken(changed));
        assertThat(host.rebuilds).containsExactly(RebuildCause.SETTINGS);
        SensorForecaster.erase(storage);
        assertThat(storage.values).as("what the old model left behind").isEmpty();
    }

    @Test
    void aSettingThatTheModelDoesNotUseRebuildsNothing() {
        Settings light = Winds.small("light");
        feed(open(light), BEFORE);

        assertThat(feed(open(light.with("trials", "50")), AFTER)).isEqualTo(unbroken(light));
        assertThat(host.rebuilds).isEmpty();
    }

    @Test
    void aCheckpointOfAnotherRevisionIsRebuiltAndStaysWarm() {
        feed(open(HYBRID), BEFORE);
        spoilWeights();
        alterStoredModel(model -> model.longs("header", 5)[0]++);

        assertThat(feed(open(HYBRID), AFTER))
                .isEqualTo(unbroken(HYBRID))
                .extracting(Forecast::status)
                .containsOnly(Status.GOOD);
        assertThat(host.rebuilds).containsExactly(RebuildCause.REVISION);
    }

    @Test
    void aCheckpointWithAnotherNumberOfInputsIsRebuiltEvenUnderTheSameRevision() {
        feed(open(HYBRID), BEFORE);
        long[] header = Memory.open(storage, ModelKeeper.NAME).longs("header", 5);
        Memory.open(storage, ModelKeeper.NAME).erase();
        alterStoredModel(model -> {
            System.arraycopy(header, 0, model.longs("header", 5), 0, 5);
            model.part("point").doubles("squares", 16);
        });

        assertThat(feed(open(HYBRID), AFTER)).isEqualTo(unbroken(HYBRID));
        assertThat(host.rebuilds).containsExactly(RebuildCause.DAMAGE);
    }

    @Test
    void readingUnderOtherSettingsChangesNothing() {
        feed(open(HYBRID), BEFORE);
        var before = new TreeMap<>(storage.values);
        Settings changed = HYBRID.with("horizon", "7");

        SensorForecaster reader = open(changed);
        assertThat(reader.scores()).hasSize(7).allMatch(score -> Float.isFinite(score.skill()));
        assertThat(reader.insight().modes()).isNotEmpty();
        assertThat(SensorForecaster.inspect("mast", changed, storage))
                .matches(it -> it.steps().size() == 48 && it.modes().isEmpty());
        reader.save();

        assertThat(storage.values).containsExactlyEntriesOf(before);
    }

    @Test
    void inspectionShowsTheModelAsItIsAndNotAsItWasCheckpointed() {
        Settings rarely = HYBRID.with("checkpoint", "200");
        SensorForecaster live = open(rarely);
        feed(live, BEFORE);

        assertThat(SensorForecaster.inspect("mast", rarely, storage))
                .usingRecursiveComparison()
                .withComparatorForType(Float::compare, Float.class)
                .isEqualTo(live.insight());
    }

    @Test
    void aModelThatFailsFallsBackOnceAndComesBackWithAllThatItKnew() {
        feed(open(HYBRID.with("checkpoint", "1")), BEFORE);
        spoilWeights();

        List<Forecast> after = feed(open(HYBRID), AFTER);

        assertThat(after.get(0))
                .extracting(Forecast::status, it -> it.basis().model())
                .containsExactly(Status.FALLBACK, "persistence");
        assertThat(after.get(0).horizons())
                .extracting(Forecast.Horizon::speed)
                .containsOnly(after.get(0).measured().of(Target.SPEED));
        assertThat(after.subList(1, 100)).isEqualTo(unbroken(HYBRID).subList(1, 100));
        assertThat(host.rebuilds).containsExactly(RebuildCause.FAILURE);
    }

    @ParameterizedTest
    @CsvSource({"1,GOOD", "2,WARMING_UP"})
    void aStepOnWhichTheModelAlwaysFailsIsLeftOutAndOnlyASecondOneCostsItsPast(int poisoned, Status then) {
        Settings light = Winds.small("light");
        feed(open(light), BEFORE);
        var journal = new Journal(storage, light.step());
        for (int i = 0; i < poisoned; i++) {
            journal.append(JournalEntry.of(
                    new Step(
                            light.step().indexOf(Winds.at(300 + i)),
                            8,
                            0,
                            0,
                            Float.NaN,
                            8,
                            0,
                            Float.NaN,
                            Float.NaN,
                            Float.NaN),
                    false,
                    1,
                    false));
        }
        journal.save();

        List<Forecast> after = feed(open(light), READINGS.subList(300 + poisoned, 330));

        assertThat(after).hasSize(30);
        assertThat(after.subList(0, poisoned)).extracting(Forecast::status).containsOnly(Status.FALLBACK);
        assertThat(after.get(29).status()).isEqualTo(then);
    }

    @ParameterizedTest
    @CsvSource({"FITTED,GOOD", "HISTORY,WARMING_UP", "CURRENT,GOOD"})
    void aSensorGoesOnAfterAWholeSectionIsLost(String section, Status then) {
        feed(open(HYBRID), BEFORE);
        storage.values.keySet().removeIf(name -> name.startsWith(section));

        List<Forecast> after = feed(open(HYBRID), AFTER.subList(0, 40));

        // The steps since the last checkpoint may be lost with it, which shows as a gap.
        assertThat(after)
                .hasSize(40)
                .extracting(Forecast::status)
                .contains(then)
                .isSubsetOf(then, Status.AFTER_GAP);
        assertThat(feed(open(HYBRID), AFTER.subList(40, 100)))
                .hasSize(60)
                .last()
                .extracting(Forecast::status)
                .isEqualTo(Status.GOOD);
    }

    @Test
    void aRebuildUsesWhatIsLeftOfAJournalAndAnOpenStepWhatIsLeftOfItsReadings() {
        SensorForecaster first = open(HYBRID);
        feed(first, BEFORE);
        feed(first, List.of(new Reading(Winds.at(300), 5, 0, 60)));
        storage.values.keySet().removeIf(name -> name.matches("HISTORY (journal/rows#0|steps/samples.*)"));

        assertThat(feed(open(HYBRID.with("seed", "2")), AFTER))
                .hasSize(100)
                .extracting(Forecast::status)
                .containsOnly(Status.GOOD);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void slicesCrashesAndEvictionsInARebuildChangeNoForecast(long seed) {
        var random = new Random(seed);
        feed(open(HYBRID), BEFORE);
        Settings changed = HYBRID.with("horizon", "5").with("checkpoint", "50");
        List<Forecast> forecasts = new ArrayList<>();
        SensorForecaster forecaster = open(changed);
        Iterator<Reading> readings = AFTER.iterator();
        int slices = 0;

        while (readings.hasNext() || forecaster.isBehind()) {
            host.stepsAllowed = host.stepsGranted;
            if (readings.hasNext() && random.nextBoolean()) {
                forecasts.addAll(forecaster.accept(readings.next(), Winds.NOW).forecasts());
            } else if (forecaster.isBehind()) {
                host.stepsAllowed += random.nextInt(30);
                forecasts.addAll(Report.forecastsIn(forecaster.catchUp()));
                slices++;
            }
            forecaster.save();
            if (random.nextInt(4) == 0) {
                host.snapshot = random.nextBoolean() ? forecaster.snapshot().orElse(null) : host.snapshot;
                forecaster = open(changed);
            }
        }

        assertThat(slices).isGreaterThan(10);
        assertThat(forecasts).isEqualTo(unbroken(changed));
    }

    @Test
    void aBacklogLongerThanTheJournalWaitsWholeForItsModel() {
        Settings light = Winds.small("light");
        List<Reading> readings = Winds.readings(Winds.speeds(3 * Journal.CAPACITY, 1));
        feed(open(Winds.small("persistence")), readings.subList(0, 100));
        host.stepsAllowed = 0;
        assertThat(feed(open(light), readings.subList(100, readings.size()))).isEmpty();

        host.stepsAllowed = Long.MAX_VALUE;

        assertThat(Report.forecastsIn(open(light).catchUp()))
                .isEqualTo(Winds.forecasts(light, readings).subList(100, readings.size()));
    }

    @Test
    void aSensorThatIsEvictedAtEveryStepLearnsNoStepTwice() {
        Settings rarely = HYBRID.with("checkpoint", "64");
        List<Forecast> forecasts = new ArrayList<>();

        for (Reading reading : READINGS) {
            SensorForecaster forecaster = open(rarely);
            forecasts.addAll(feed(forecaster, List.of(reading)));
            host.snapshot = forecaster.snapshot().orElse(host.snapshot);
        }

        assertThat(host.stepsGranted).isZero();
        assertThat(forecasts).isEqualTo(Winds.forecasts(rarely, READINGS));
    }

    @Test
    void aSnapshotOfAnAbortedStepOrWithAFlippedBitIsIgnored() {
        Settings rarely = HYBRID.with("checkpoint", "1000");
        feed(open(rarely), BEFORE.subList(0, 299));
        var committed = new TreeMap<>(storage.values);
        SensorForecaster aborted = open(rarely);
        feed(aborted, List.of(new Reading(Winds.at(299), 20, 0, 600)));
        storage.values.clear();
        storage.values.putAll(committed);
        SensorForecaster redone = open(rarely);
        feed(redone, BEFORE.subList(299, 300));
        byte[] whole = redone.snapshot().orElseThrow();
        byte[] flipped = whole.clone();
        flipped[flipped.length / 2] ^= 64;

        for (byte[] snapshot : List.of(aborted.snapshot().orElseThrow(), flipped, Arrays.copyOf(whole, 7))) {
            host.snapshot = snapshot;
            host.stepsGranted = 0;
            assertThat(Winds.feed(open(rarely), AFTER)).isEqualTo(unbroken(rarely));
            assertThat(host.stepsGranted).isPositive();
        }
    }

    @Test
    void sensorsThatStartTogetherCheckpointAtDifferentSteps() {
        Settings settings = Settings.defaults().with("model", "persistence");
        Map<Long, Long> sensorsByRow = IntStream.range(0, 128)
                .mapToObj(i -> {
                    var own = new OpenStorage();
                    feed(
                            new SensorForecaster("mast-" + i, settings, own, ForecasterHost.PATIENT, RunSource.NONE),
                            READINGS.subList(0, 64));
                    return new Journal(own, settings.step()).checkpointRow();
                })
                .collect(Collectors.groupingBy(row -> row, Collectors.counting()));

        assertThat(sensorsByRow.values()).hasSizeGreaterThan(40).allMatch(sensors -> sensors < 10);
    }
}
