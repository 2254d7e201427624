package windsift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.fixtures.Hill;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Revisions;
import windsift.fixtures.Runs;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.journal.ModelKeeper;
import windsift.stage.blend.Blend;
import windsift.stage.link.LinkStage;
import windsift.stage.own.Catalogue;
import windsift.stage.site.Site;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;

/**
 * A stored model may only be continued by code that forecasts as its writer did. {@code revisions.txt} has a hash of what
 * each revision of each model forecasts and stores. Lines are added to it, and never changed.
 */
class RevisionTest {
    static Stream<String> models() {
        return Catalogue.entries().stream().map(Catalogue.Entry::name);
    }

    /** Five-minute readings with a short gap, a long one and a stuck spell, so that every path of a model runs. */
    private static List<Reading> readings() {
        double[] speeds = Winds.speeds(1000, 5);
        Arrays.fill(speeds, 700, 750, 6.2);
        return IntStream.range(0, speeds.length)
                .filter(i -> (i < 200 || i >= 206) && (i < 500 || i >= 540))
                .mapToObj(i -> new Reading(Winds.START.plusSeconds(300L * i), speeds[i], i % 360, 300))
                .toList();
    }

    private static String behaviourOf(String model, List<Run> runs) throws GeneralSecurityException {
        MessageDigest hash = MessageDigest.getInstance("SHA-256");
        for (String learner : model.equals("hybrid") ? List.of("lssvm", "knn") : List.of("lssvm")) {
            var storage = new OpenStorage();
            var forecaster = new SensorForecaster(
                    "mast",
                    Winds.small(model).with("learner", learner),
                    storage,
                    ForecasterHost.PATIENT,
                    RunSource.of(runs));
            for (Forecast forecast : Winds.feed(forecaster, readings())) {
                for (Forecast.Horizon horizon : forecast.horizons()) {
                    ByteBuffer numbers = ByteBuffer.allocate(8 * Float.BYTES).putFloat(horizon.speed());
                    numbers.asFloatBuffer()
                            .put(horizon.of(Target.SPEED).quantiles().toArray());
                    hash.update(numbers.rewind());
                }
            }
            forecaster.save();
            storage.values.forEach((name, value) -> {
                if (name.contains(" " + ModelKeeper.NAME)) {
                    hash.update(name.getBytes(UTF_8));
                    hash.update(value, 1, value.length - 1);
                }
            });
        }
        return HexFormat.of().formatHex(hash.digest(), 0, 8);
    }

    @ParameterizedTest
    @MethodSource("models")
    void aModelThatForecastsOrStoresDifferentlyHasANewRevision(String model) throws Exception {
        Revisions.assertRecorded(model, Catalogue.named(model).recipe().revision(), behaviourOf(model, List.of()));
    }

    @Test
    void aWeatherBlendThatForecastsOrStoresDifferentlyHasANewRevision() throws Exception {
        Revisions.assertRecorded(
                "weather", Blend.REVISION, behaviourOf("persistence", Runs.imperfect(Winds.speeds(400, 5))));
    }

    @Test
    void aSiteModelThatForecastsOrStoresDifferentlyHasANewRevision() throws Exception {
        var hill = new Hill(450, 0.25);
        var storage = new OpenStorage();
        var forecaster = new SensorForecaster(
                "mast",
                Hill.SETTINGS.with("model", "persistence"),
                storage,
                ForecasterHost.PATIENT,
                RunSource.of(Hill.merged(hill.runs("a", 1), hill.runs("b", 1))));
        Stream<Float> numbers = Winds.feed(forecaster, hill.readings()).stream()
                .flatMap(forecast -> forecast.horizons().stream())
                .flatMap(at ->
                        Stream.of(at.speed(), at.of(Target.SPEED).quantiles().q90()));
        forecaster.save();
        Revisions.assertRecorded("site", Site.REVISION, Revisions.hashOf(numbers, storage, " " + ModelKeeper.NAME));
    }

    @Test
    void gustsPowerAndMetersThatForecastOrStoreDifferentlyHaveANewRevision() throws Exception {
        List<Reading> turbine =
                Turbines.changed(Turbines.readings("t", 400, 0), 100, 130, it -> it.withGustAndPower(it.gust(), 0));
        List<Reading> readings = Stream.concat(
                        turbine.subList(0, 250).stream(), Turbines.metered(turbine).subList(250, 400).stream())
                .toList();
        var storage = new OpenStorage();
        var forecaster = new SensorForecaster(
                "mast", Winds.small("persistence"), storage, ForecasterHost.PATIENT, RunSource.NONE);
        Stream<Float> numbers = Winds.feed(forecaster, readings).stream()
                .filter(forecast -> forecast.has(Target.SPEED))
                .flatMap(forecast -> forecast.horizons().stream())
                .flatMap(at -> Stream.of(
                        at.of(Target.GUST).expected(),
                        at.of(Target.GUST).quantiles().q90(),
                        at.of(Target.POWER).expected(),
                        at.of(Target.POWER).quantiles().q90()));
        forecaster.save();

        Revisions.assertRecorded(
                "targets", LinkStage.REVISION, Revisions.hashOf(numbers, storage, " " + ModelKeeper.NAME));
    }

    @ParameterizedTest
    @MethodSource("models")
    void aSettingRebuildsAModelExactlyIfItChangesItsForecasts(String model) {
        Settings base = Winds.small(model).with("modes", "2").with("horizon", "2");
        // The learner of the fast modes takes longer than the rest to have a say.
        int steps = Set.of("auto", "hybrid").contains(model) ? 320 : 103;
        List<Reading> readings = Winds.readings(Winds.speeds(steps, 1));
        readings.subList(50, 53).clear();
        Function<Settings, List<?>> values = settings -> Winds.forecasts(settings, readings).stream()
                .map(Forecast::horizons)
                .toList();
        List<?> before = values.apply(base);
        Map<String, String> changes = Map.ofEntries(
                Map.entry("horizon", "3"),
                Map.entry("max.gap", "2"),
                Map.entry("method", "eemd"),
                Map.entry("window", "32"),
                Map.entry("modes", "3"),
                Map.entry("trials", "6"),
                Map.entry("noise", "0.4"),
                Map.entry("stop", "huang"),
                Map.entry("sifts", "2"),
                Map.entry("seed", "2"),
                Map.entry("learner", "knn"),
                Map.entry("checkpoint", "3"));

        changes.forEach((key, value) -> {
            Settings changed = base.with(key, value);
            assertThat(!changed.maker().equals(base.maker()))
                    .as(key)
                    .isEqualTo(!values.apply(changed).equals(before));
        });
    }
}
