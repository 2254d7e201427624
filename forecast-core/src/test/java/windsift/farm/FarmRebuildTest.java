package windsift.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.Excerpt;
import windsift.journal.ForecasterHost;
import windsift.journal.JournalEntry;
import windsift.pipeline.MemberModel;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.state.In;
import windsift.state.Memory;
import windsift.state.Out;
import windsift.step.Reading;
import windsift.step.Step;
import windsift.targets.Prediction;

/** A farm learns its members' histories again. */
class FarmRebuildTest {
    private static final Settings LIGHT = Winds.small("light");
    private static final int STEPS = 700;
    private static final int LATER = 100;
    private static final List<String> IDS = List.of("a", "b", "c");
    private static final Map<String, List<Reading>> READINGS = Map.of(
            "a", Turbines.readings("a", STEPS + LATER, 0),
            "b", Turbines.readings("b", STEPS + LATER, 1),
            "c", Turbines.readings("c", STEPS + LATER, 2));

    /** A farm with its members' forecasters. */
    private static final class Site {
        final Map<String, List<Reading>> readings;
        final RecordedFarm farm;
        final OpenStorage storage = new OpenStorage();
        final Map<String, SensorForecaster> sensors = new TreeMap<>();
        boolean isInFarm = true;

        Site() {
            this(LIGHT, READINGS);
        }

        Site(Settings settings, Map<String, List<Reading>> readings) {
            this.readings = new TreeMap<>(readings);
            farm = new RecordedFarm(settings, readings.keySet());
        }

        Site start(Settings settings) {
            FarmPlan plan = FarmPlan.of(Farms.of(RecordedFarm.ID, readings.keySet()));
            farm.restart(settings, readings.keySet());
            readings.keySet()
                    .forEach(id -> sensors.put(
                            id,
                            new SensorForecaster(
                                    id,
                                    settings.withFarms(() -> isInFarm ? plan : FarmPlan.NONE),
                                    storage.part(id),
                                    hostOf(id),
                                    RunSource.NONE)));
            return this;
        }

        Site send(int from, int until) {
            for (int step = from; step < until; step++) {
                for (String id : readings.keySet()) {
                    take(
                            id,
                            sensors.get(id)
                                    .accept(readings.get(id).get(step), Winds.NOW)
                                    .reports());
                }
            }
            return this;
        }

        Site teach(int until) {
            for (String id : readings.keySet()) {
                for (int step = 0; step < until; step++) {
                    take(
                            id,
                            sensors.get(id)
                                    .teach(readings.get(id).get(step), Winds.NOW, step == until - 1)
                                    .reports());
                }
            }
            return this;
        }

        List<Object> later() {
            send(STEPS, STEPS + LATER);
            return List.of(last(farm.forecasts.get("c")), last(farm.totals()));
        }

        private static List<Forecast> last(List<Forecast> all) {
            return all.subList(all.size() - LATER, all.size());
        }

        private void take(String id, List<Report> reports) {
            sensors.get(id).save();
            reports.stream().filter(report -> isInFarm).forEach(farm::add);
        }

        private ForecasterHost hostOf(String id) {
            return new ForecasterHost() {

                @Override
                public void share(String farmId, Excerpt excerpt) {
                    farm.stage.keep(
                            id, Excerpt.read(new In(excerpt.write(new Out()).toBytes(), "excerpt")));
                }
            };
        }
    }

    private static Site unbroken(Settings settings) {
        return new Site().start(settings).send(0, STEPS);
    }

    @Test
    @Tag("long")
    void anotherHorizonGivesTheForecastsOfAFarmThatAlwaysHadItThroughAnyCrashes() {
        Settings longer = LIGHT.with("horizon", "6");
        Site site = unbroken(LIGHT).start(longer);
        var random = new Random(1);
        for (int crash = 0; crash < 3; crash++) {
            for (int work = 100 + random.nextInt(500); work > 0; work--) {
                assertThat(site.farm.stage.relearn()).isTrue();
            }
            assertThat(site.farm.stage.stepsToLearn().orElseThrow()).isBetween(1L, 3L * STEPS);
            site.start(longer);
        }

        assertThat(site.later()).isEqualTo(unbroken(longer).later());
        assertThat(site.farm.stage.stepsToLearn()).isEmpty();
    }

    @Test
    @Tag("long")
    void aLargeFarmIsRebuiltGroupByGroup() {
        List<String> ids = IntStream.rangeClosed(0, FarmRebuild.MOST_AT_ONCE)
                .mapToObj(i -> "t" + i)
                .toList();
        var farm = new RecordedFarm(LIGHT, ids);
        List<Report> reports = Turbines.reports("t", LIGHT, READINGS.get("a").subList(30, 32));
        ids.forEach(id -> farm.add(as(id, reports.get(0))));
        for (String id : ids) {
            for (long step = reports.get(0).step() - 30; step < reports.get(0).step(); step++) {
                farm.stage.keep(
                        id,
                        Excerpt.of(JournalEntry.of(Step.of(step, 5.0 + (double) (step % 4)), false, 1, true), true));
            }
        }
        farm.stage.keep("t0", Excerpt.END_OF_HISTORY);
        farm.workUntil(Long.MIN_VALUE);

        assertThat(IntStream.range(0, ids.size())
                        .mapToObj(place -> new MemberModel(
                                        LIGHT.forModel().forPrior(), Memory.open(farm.storage, "model/" + place))
                                .rows()))
                .containsOnly(30L);
    }

    private static Report as(String id, Report it) {
        return new Report(id, it.step(), true, true, 0, it.conditions(), it.predictions(), it.output(), null);
    }

    @Test
    void aFarmWithoutCopiesWaitsForThemBeforeItIsRebuilt() {
        Settings longer = LIGHT.with("horizon", "6");
        Site site = unbroken(LIGHT);
        // As after an upgrade.
        site.farm.storage.values.keySet().removeIf(name -> name.contains("archive/"));
        for (String id : IDS) {
            Memory steps = Memory.open(site.storage.part(id), "steps");
            steps.remove("farm");
            steps.save();
        }
        site.start(longer).farm.workUntil(Long.MIN_VALUE);

        assertThat(site.later()).isEqualTo(unbroken(longer).later());
    }

    @Test
    void aRebuildStoresNoModelBeforeItsEnd() {
        Site site = new Site().start(LIGHT).send(STEPS - 100, STEPS).teach(STEPS - 100);
        var before = new TreeMap<>(site.farm.storage.values);

        IntStream.range(0, 300)
                .forEach(work -> assertThat(site.farm.stage.relearn()).isTrue());

        assertThat(site.farm.storage.values)
                .containsAllEntriesOf(Map.of(
                        "CURRENT model/0",
                        before.get("CURRENT model/0"),
                        "CURRENT total",
                        before.get("CURRENT total")));
    }

    @Test
    void historyTeachesALiveFarm() {
        Site site = new Site().start(LIGHT).send(STEPS - 20, STEPS).teach(STEPS - 20);
        site.farm.workUntil(Long.MIN_VALUE);

        assertThat(site.later().get(0)).isEqualTo(unbroken(LIGHT).later().get(0));
    }

    @Test
    void sensorsThatJoinBringTheirHistoryForTheNextRebuild() {
        Settings longer = LIGHT.with("horizon", "6");
        var site = new Site();
        site.isInFarm = false;
        site.start(LIGHT).send(0, STEPS - 5).isInFarm = true;

        assertThat(site.send(STEPS - 5, STEPS).start(longer).later().get(0))
                .isEqualTo(unbroken(longer).later().get(0));
    }

    @Test
    void aCorrectionThatFailsComesBackWithWhatItKnew() {
        Site site = new Site().start(LIGHT).send(0, STEPS - 1);
        for (String id : IDS) {
            Report sound = site.sensors
                    .get(id)
                    .accept(READINGS.get(id).get(STEPS - 1), Winds.NOW)
                    .reports()
                    .get(0);
            List<Prediction> broken = List.of(sound.predictions().get(0).expecting(i -> Double.NaN));
            site.farm.add(new Report(
                    id, sound.step(), false, false, 0, sound.conditions(), broken, sound.output(), sound.forecast()));
        }
        Site expected = unbroken(LIGHT);

        site.later();
        expected.later();

        assertThat(site.farm.resets).contains("c FAILURE");
        assertThat(Turbines.scores(site.farm.forecasts.get("c"), STEPS + 4, 1).rmse())
                .isCloseTo(
                        Turbines.scores(expected.farm.forecasts.get("c"), STEPS + 4, 1)
                                .rmse(),
                        withinPercentage(1));
    }

    @Test
    void aForgottenFarmKeepsNeitherCorrectionsNorHistory() {
        Site site = unbroken(LIGHT);

        site.farm.stage.forgetAll();

        assertThat(site.farm.storage.values.keySet())
                .noneMatch(name -> name.matches("HISTORY (archive|model|total).*"));
        assertThat(site.later()).isNotEqualTo(unbroken(LIGHT).later());
    }
}
