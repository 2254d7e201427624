package windsift.forecast;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Runs;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.stage.link.PowerCurve;
import windsift.stage.own.Catalogue;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;

/** Which runs a forecast uses, and that they are kept like steps. */
class WeatherTest {
    private static final double[] SPEEDS = Winds.speeds(700, 2);
    private static final List<Reading> READINGS = Winds.readings(SPEEDS);
    private static final List<Run> RUNS = Runs.imperfect(SPEEDS);
    private static final Settings LIGHT = Winds.small("light").with("horizon", "12");

    static Stream<String> models() {
        return Catalogue.entries().stream().map(Catalogue.Entry::name);
    }

    private static List<Forecast> with(List<Run> runs) {
        return Runs.forecasts(LIGHT, READINGS, runs);
    }

    private static Mast mastWithRuns(Settings settings) {
        var mast = new Mast(settings);
        mast.runs.addAll(RUNS);
        return mast;
    }

    @Test
    void triplingLaterRunsChangesNoEarlierForecast() {
        List<Forecast> tripled = with(RUNS.stream()
                .map(run -> run.issued().isBefore(Winds.at(540)) ? run : Runs.withSpeeds(run, speed -> 3 * speed))
                .toList());

        // The step 539 ends just as the first tripled run is issued.
        assertThat(tripled.subList(0, 539)).isEqualTo(with(RUNS).subList(0, 539));
        assertThat(tripled.get(539)).isNotEqualTo(with(RUNS).get(539));
    }

    @Test
    void aRunIsFirstUsedByTheStepThatEndsAtOrAfterItsIssue() {
        Run onTheDot = Runs.hourly(Winds.at(6), 5, 6, 7, 8);
        Run justAfter = Runs.hourly(Winds.at(12).plusMillis(1), 9, 9, 9, 9);

        assertThat(with(List.of(onTheDot, justAfter)).subList(4, 14))
                .extracting(forecast -> requireNonNullElse(forecast.basis().weatherIssued(), Instant.EPOCH))
                .isEqualTo(Stream.of(
                                List.of(Instant.EPOCH),
                                Collections.nCopies(7, onTheDot.issued()),
                                Collections.nCopies(2, justAfter.issued()))
                        .flatMap(List::stream)
                        .toList());
    }

    @Test
    void stepsBetweenARunsValuesLieOnTheLineBetweenThemAndThoseBeyondItHaveNone() {
        Forecast forecast = with(List.of(Runs.hourly(Winds.at(6), 6, 12))).get(8);

        assertThat(forecast.horizons())
                .extracting(horizon ->
                        horizon.weather() == null ? -1 : horizon.weather().runSpeed())
                .containsExactly(9f, 10f, 11f, 12f, 12f, 12f, 12f, 12f, 12f, -1f, -1f, -1f);
    }

    @Test
    void anOlderRunServesTheHorizonsThatAShortOneLeaves() {
        Run older = Runs.hourly(Winds.at(0), 5, 5, 5, 5, 5, 5);
        Run shorter = Runs.hourly(Winds.at(6), 8);

        assertThat(with(List.of(older, shorter)).get(8).horizons().subList(0, 5))
                .extracting(horizon -> horizon.weather().issued())
                .containsExactly(Winds.at(6), Winds.at(6), Winds.at(6), Winds.at(0), Winds.at(0));
    }

    @Test
    void aRepeatedRunChangesNothingWhateverItsTimeOfIssue() {
        assertThat(with(RUNS.stream()
                        .flatMap(run -> Stream.of(run, run, new Run(run.issued().plusSeconds(3600), run.values())))
                        .toList()))
                .isEqualTo(with(RUNS));
    }

    @Test
    void aRunThatComesAgainAfterANewerOneDoesNotDisplaceIt() {
        Run first = Runs.hourly(Winds.at(0), 5, 5, 5, 5, 5, 5);
        List<Run> runs = List.of(first, Runs.hourly(Winds.at(6), 8, 8, 8, 8), new Run(Winds.at(9), first.values()));

        assertThat(with(runs).get(10).basis().weatherIssued()).isEqualTo(Winds.at(6));
    }

    @Test
    void frequentRunsThatStartFarAheadCoverEveryHorizon() {
        var random = new Random(1);
        List<Run> runs = IntStream.range(0, 100)
                .mapToObj(hour -> new Run(
                        Winds.at(6L * hour),
                        Runs.hourly(
                                        Winds.at(6L * (hour + 12)),
                                        random.doubles(24, 5, 9).toArray())
                                .values()))
                .toList();

        assertThat(with(runs).subList(72, 600))
                .flatExtracting(Forecast::horizons)
                .allMatch(horizon -> horizon.weather() != null);
    }

    @Test
    void runsAreUsedAgainOnceAWrongClockHasComeBack() {
        var mast = new Mast(LIGHT);
        for (int step = 0; step < 700; step++) {
            if (step % 36 == 0) {
                mast.runs.add(RUNS.get(step / 36));
            }
            boolean isStray = step >= 322 && step < 327;
            mast.send(
                    isStray ? new Reading(Winds.at(step + 1000), SPEEDS[step], 200, 600) : READINGS.get(step),
                    Winds.NOW);
        }

        assertThat(mast.forecasts.get(695).basis().weatherIssued()).isEqualTo(Winds.at(684));
    }

    @Test
    void moreRunsThanAreKeptCostNeitherTheNewestNorAnExactRestore() {
        var random = new Random(1);
        var live = new Mast(LIGHT.with("checkpoint", "64"));
        var restored = new Mast(LIGHT.with("checkpoint", "64"));
        List<Run> flood = IntStream.range(0, 450)
                .mapToObj(i -> Runs.hourly(
                        Winds.at(100).plusSeconds(i), random.doubles(1000, 5, 9).toArray()))
                .toList();
        for (Mast mast : List.of(live, restored)) {
            mast.runs.addAll(RUNS.subList(0, 3));
            mast.runs.addAll(flood);
            mast.sendLive(READINGS.subList(0, 103));
        }
        restored.restore();
        live.sendLive(READINGS.subList(103, 130));
        restored.sendLive(READINGS.subList(103, 130));

        assertThat(restored.forecasts).isEqualTo(live.forecasts);
        assertThat(live.forecasts.get(129).basis().weatherIssued())
                .isEqualTo(flood.get(449).issued());
    }

    @Test
    void runsThatEndedLongBeforeTheFirstReadingStayOutOfTheJournal() {
        var mast = new Mast(LIGHT);
        IntStream.range(0, 1000).forEach(day -> mast.runs.add(Runs.hourly(Winds.at(144L * (day - 1100)), 5, 6, 7)));
        mast.sendLive(READINGS.subList(0, 3));

        assertThat(mast.storage.values.keySet()).noneMatch(name -> name.contains("journal/runs"));
    }

    @Test
    void aGapInTheReadingsLetsNoRunActBeforeItsIssue() {
        List<Reading> gappy = new ArrayList<>(READINGS);
        gappy.subList(537, 541).clear();
        List<Run> changed = RUNS.stream()
                .map(run -> run.issued().equals(Winds.at(540)) ? Runs.withSpeeds(run, speed -> 3 * speed) : run)
                .toList();

        assertThat(Runs.forecasts(LIGHT, gappy, changed).subList(0, 537))
                .isEqualTo(with(RUNS).subList(0, 537));
    }

    @Test
    void quantilesPowerAndExceedanceFollowTheBlend() {
        Settings settings = LIGHT.with("thresholds", "9")
                .withPowerCurves(Map.of("mast", new PowerCurve(Map.of(0.0, 0.0, 30.0, 3000.0))));
        Forecast.Horizon own = null;
        Forecast.Horizon blend = null;
        List<Forecast> alone = Winds.forecasts(settings, READINGS);
        for (Forecast forecast : Runs.forecasts(settings, READINGS, RUNS)) {
            Forecast.Horizon last = forecast.horizons().get(11);
            if (last.speed() > last.weather().own() + 1.5) {
                blend = last;
                own = alone.stream()
                        .filter(it -> it.cutoff().equals(forecast.cutoff()))
                        .findAny()
                        .orElseThrow()
                        .horizons()
                        .get(11);
            }
        }

        assertThat(blend.weather().own()).isEqualTo(own.speed());
        assertThat(blend.of(Target.SPEED).quantiles().q50()).isCloseTo(blend.speed(), within(0.5f));
        assertThat(blend.of(Target.POWER).expected()).isCloseTo(100 * blend.speed(), within(40f));
        assertThat(blend.of(Target.SPEED).exceedances().get(0).probability())
                .isGreaterThan(own.of(Target.SPEED).exceedances().get(0).probability());
    }

    @ParameterizedTest
    @MethodSource("models")
    @Tag("long")
    void everyModelGainsFromRunsAndIsRestoredExactly(String model) {
        Settings settings =
                Winds.small(model).with("horizon", "12").with("modes", "2").with("trials", "2");
        List<Reading> readings = READINGS.subList(0, 500);
        Mast restored = mastWithRuns(settings);
        for (int i = 0; i < readings.size(); i++) {
            restored.send(readings.get(i), Winds.NOW);
            if (i % 61 == 0) {
                restored.restore();
            }
        }

        List<Forecast> blend = restored.flush().forecasts;
        assertThat(blend).isEqualTo(Runs.forecasts(settings, readings, RUNS));
        assertThat(restored.rebuilds).isEmpty();
        assertThat(Scoring.skill(blend, 250, 12))
                .isGreaterThan(Scoring.of(
                                blend, 250, blend.size(), 12, at -> at.weather().own())
                        .skill());
    }

    @Test
    void aRebuiltModelLearnsTheStoredRunsAgain() {
        Mast before = mastWithRuns(LIGHT.with("model", "persistence"));
        before.sendLive(READINGS.subList(0, 600));
        var after =
                new SensorForecaster("mast", LIGHT, before.storage, ForecasterHost.PATIENT, RunSource.of(before.runs));

        assertThat(Winds.feed(after, READINGS.subList(600, 700)))
                .isEqualTo(with(RUNS).subList(600, 700));
    }

    @Test
    void aRunThatComesAfterItsStepClosedIsUsedFromTheNextStepAlsoInARebuild() {
        var live = new Mast(LIGHT);
        var rebuilt = new Mast(LIGHT.with("model", "persistence"));
        for (Mast mast : List.of(live, rebuilt)) {
            for (int step = 0; step < 600; step++) {
                Instant twoHoursAgo = Winds.at(step - 12);
                RUNS.stream().filter(run -> run.issued().equals(twoHoursAgo)).forEach(mast.runs::add);
                mast.sendLive(READINGS.subList(step, step + 1));
            }
        }
        live.sendLive(READINGS.subList(600, 610));

        assertThat(live.forecasts.get(47).basis().weatherIssued()).isEqualTo(Winds.at(0));
        assertThat(live.forecasts.get(48).basis().weatherIssued()).isEqualTo(Winds.at(36));
        assertThat(Winds.feed(
                        new SensorForecaster("mast", LIGHT, rebuilt.storage, ForecasterHost.PATIENT, RunSource.NONE),
                        READINGS.subList(600, 610)))
                .isEqualTo(live.from(600));
    }

    @Test
    void historyThatComesWithItsRunsTeachesALiveSensorTheBlend() {
        var mast = new Mast(LIGHT);
        mast.runs.addAll(RUNS.subList(16, RUNS.size()));
        mast.sendLive(READINGS.subList(600, 650));
        mast.runs.addAll(RUNS.subList(0, 16));
        mast.teach(READINGS.subList(0, 600));
        mast.sendLive(READINGS.subList(650, 700));

        assertThat(mast.flush().from(655)).isEqualTo(with(RUNS).subList(655, 700));
    }

    @Test
    void erasingASensorLeavesNoRunBehind() {
        Mast mast = mastWithRuns(LIGHT);
        mast.sendLive(READINGS);

        SensorForecaster.erase(mast.storage);

        assertThat(mast.storage.values).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"light", "auto"})
    void stateGrowsNoFasterThanTheHorizon(String model) {
        Settings settings = Winds.small(model);

        assertThat(storedBytes(settings.with("horizon", "432")))
                .isLessThan(3 * storedBytes(settings.with("horizon", "144")));
    }

    private static long storedBytes(Settings settings) {
        Mast mast = mastWithRuns(settings.with("checkpoint", "64"));
        mast.sendLive(READINGS);
        assertThat(mast.forecasts.get(600).horizons()).hasSize(settings.horizon());
        return mast.storage.values.values().stream()
                .mapToLong(value -> value.length)
                .sum();
    }
}
