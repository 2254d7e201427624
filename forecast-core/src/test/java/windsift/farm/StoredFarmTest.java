package windsift.farm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Runs;
import windsift.fixtures.StoredFixture;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.ForecasterHost;
import windsift.journal.RebuildCause;
import windsift.state.Format;
import windsift.state.Memory;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.upgrade.FarmUpgrade;
import windsift.upgrade.SensorUpgrade;
import windsift.weather.Run;

/** A released farm goes on as its release would have: two turbines and a meter, with weather runs, and steps that still wait. */
class StoredFarmTest {
    private static final int STEPS = 360;
    private static final Settings SETTINGS = Winds.small("light").with("thresholds", "10");
    private static final List<Run> RUNS = Runs.imperfect(Winds.speeds(STEPS, 1));
    private static final Map<String, List<Reading>> READINGS = new TreeMap<>(Map.of(
            "a", Turbines.readings("a", STEPS, 0),
            "b", Turbines.readings("b", STEPS, 1),
            "m", Turbines.metered(Turbines.readings("m", STEPS, 2))));

    /** How many steps of each member were stored. The others' last steps wait for b. */
    private static final Map<String, Integer> STORED_STEPS = Map.of("a", 300, "b", 290, "m", 297);

    static IntStream formats() {
        return IntStream.rangeClosed(2, Format.VERSION);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void itsWaitingStepsAndAllLaterOnesGetNearlyTheReleasesForecasts(int format) throws IOException {
        var fixture = new StoredFixture("format-" + format + "-farm");
        if (fixture.isToBeWritten()) {
            RecordedFarm stored = stored();
            fixture.write(stored.storage, () -> numbersOf(continued(stored.storage)));
        }
        var storage = new OpenStorage();
        String released = fixture.readInto(storage);

        RecordedFarm farm = continued(storage);

        assertThat(farm.totals())
                .hasSize(STEPS - 290)
                .allMatch(total -> total.basis().missing().isEmpty());
        assertThat(farm.powers.get("m"))
                .allMatch(meter ->
                        meter.basis().weatherIssued() != null && meter.basis().neighbours() == 2);
        assertThat(StoredFixture.differenceOf(released, numbersOf(farm))).isLessThanOrEqualTo(format == 2 ? 0.01 : 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a model", "m model", "model/0", "model/2"})
    void itsModelsKeepWhatTheyHadLearned(String name) throws IOException {
        var released = new OpenStorage();
        new StoredFixture("format-2-farm").readInto(released);

        Map<String, Object> upgraded = arraysOf(name, released);

        Map<String, Object> learned = arraysOf(name, stored().storage);
        // It had no site model, and one merit where runs cover a horizon and where they do not.
        learned.keySet()
                .removeIf(key -> !key.matches(".*/(weights|covariance|merit)")
                        || key.matches("site/.*|target./residual/.*merit"));
        assertThat(learned)
                .isNotEmpty()
                .allSatisfy((key, array) ->
                        assertThat(distance(upgraded.get(key), array)).as(key).isLessThan(0.4));
    }

    private static Map<String, Object> arraysOf(String name, OpenStorage storage) {
        String[] words = name.split(" ", -1);
        return (words.length == 2
                        ? Memory.open(SensorUpgrade.of(storage.part(words[0]), SETTINGS), words[1])
                        : Memory.open(new FarmUpgrade(storage, SETTINGS.step()), name))
                .arrays();
    }

    /** Relative to their size, so that it is 1 where one has only zeros. */
    private static double distance(Object first, Object second) {
        assertThat(first).hasSameClassAs(second);
        assertThat(Array.getLength(first)).isEqualTo(Array.getLength(second));
        double apart = 0;
        double size = 1e-12;
        for (int i = 0; i < Array.getLength(first); i++) {
            apart += Math.abs(Array.getDouble(first, i) - Array.getDouble(second, i));
            size += Math.abs(Array.getDouble(first, i)) + Math.abs(Array.getDouble(second, i));
        }
        return apart / size;
    }

    private static RecordedFarm stored() {
        var farm = new RecordedFarm(SETTINGS, READINGS.keySet());
        READINGS.keySet().forEach(id -> feed(farm, id, 0, STORED_STEPS.get(id)));
        return farm;
    }

    private static RecordedFarm continued(OpenStorage stored) {
        var farm = new RecordedFarm(SETTINGS, READINGS.keySet());
        farm.storage.values.putAll(stored.values);
        farm.restart(SETTINGS, READINGS.keySet());
        READINGS.keySet().forEach(id -> feed(farm, id, STORED_STEPS.get(id), STEPS));
        return farm;
    }

    private static void feed(RecordedFarm farm, String id, int from, int until) {
        var host = new ForecasterHost() {

            @Override
            public void onRebuild(RebuildCause cause) {
                // Format 2 had no site model, which alone learns the stored steps.
                assertThat(cause).isEqualTo(RebuildCause.REVISION);
            }
        };
        List<Run> unseen = RUNS.stream()
                .filter(run -> from == 0 || run.issued().isAfter(Winds.at(from)))
                .toList();
        var member = new SensorForecaster(
                id,
                Turbines.inFarm(id, SETTINGS),
                SensorUpgrade.of(farm.storage.part(id), SETTINGS),
                host,
                RunSource.of(unseen));
        for (Reading reading : READINGS.get(id).subList(from, until)) {
            member.accept(reading, Winds.NOW).reports().forEach(farm::add);
            member.save();
        }
    }

    private static String numbersOf(RecordedFarm farm) {
        Stream<Float> ofTurbines = farm.forecasts.values().stream()
                .flatMap(List::stream)
                .flatMap(forecast -> forecast.horizons().stream())
                .flatMap(at -> Stream.of(
                        at.speed(),
                        at.of(Target.SPEED).quantiles().q90(),
                        at.of(Target.GUST).expected(),
                        at.of(Target.POWER).expected()));
        Stream<Float> ofPlants = farm.powers.values().stream()
                .flatMap(List::stream)
                .flatMap(forecast -> forecast.horizons().stream())
                .map(at -> at.of(Target.POWER))
                .flatMap(at -> Stream.of(
                        at.expected(), at.quantiles().q10(), at.quantiles().q90()));
        return Stream.concat(ofTurbines, ofPlants).map(String::valueOf).collect(Collectors.joining(" "));
    }
}
