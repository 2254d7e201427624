package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;
import windsift.cluster.ClusterException;
import windsift.history.Site;
import windsift.weather.Run;

/** What the poller publishes, and that it publishes it once. */
class PolledRunsTest extends PollerFixture {
    private static final Instant TOMORROW = Instant.parse("2026-03-02T10:00:00Z");

    private static Instant endOf(Run run) {
        return run.values().get(run.values().size() - 1).valid();
    }

    private void assertHasTheModelsWind(Site site) {
        assertThat(topic.runsOf(site.sensorId())).hasSize(1);
        assertThat(topic.allOf(site.sensorId()))
                .hasSize(2)
                .allSatisfy(run -> assertThat(run.values())
                        .allSatisfy(value -> assertThat(value.speed())
                                .isCloseTo(
                                        OpenMeteoStandIn.speed(
                                                0, site.latitude(), run.source().heightMetres(), value.valid()),
                                        within(0.03))));
    }

    @Test
    void aRunHoldsMetresPerSecondFromSixHoursAgoToFiveDaysAhead() throws InterruptedException {
        assertThat(pollOnce()).isTrue();

        assertHasTheModelsWind(MAST);
        Run run = topic.runsOf("mast").get(0);
        assertThat(run.values().get(0).valid()).isEqualTo("2026-03-01T04:00:00Z");
        assertThat(endOf(run)).isEqualTo("2026-03-06T11:00:00Z");
        assertThat(run.values()).extracting(Run.Value::direction).containsOnly(201.0);
    }

    @Test
    void aReplyInKilometresPerHourAndLocalTimeGivesTheSameWind() throws InterruptedException {
        server.ignoresFormats = true;

        pollOnce();

        assertHasTheModelsWind(MAST);
    }

    @Test
    void aRunIsIssuedNoEarlierThanItsReplyArrived() throws InterruptedException {
        server.mishaps.add(exchange -> {
            time.pass(Duration.ofSeconds(20).plusNanos(1));
            server.proper().send(exchange);
        });

        pollOnce();

        assertThat(topic.runsOf("mast").get(0).issued()).isEqualTo("2026-03-01T10:20:20.001Z");
    }

    @Test
    void eachSiteGetsItsOwnPlaceAndHeightAcrossBatches() throws InterruptedException {
        sites = List.of(
                MAST, new Site("hub", 48, 5.5, 65), new Site("south", -33.5, -70, 140), new Site("north", 70, 20, 100));
        settings.put("weather.batch", "2");

        assertThat(pollOnce()).isTrue();

        sites.forEach(this::assertHasTheModelsWind);
        assertThat(sites)
                .map(site -> topic.allOf(site.sensorId()).get(1).source().height())
                .containsExactly("80", "80", "120", "100");
        assertThat(server.requests)
                .map(request -> request.list("latitude"))
                .containsExactly(List.of("48", "-33.5"), List.of("70"));
        assertThat(server.requests.get(0).list("longitude")).containsExactly("5.5", "-70");
    }

    @Test
    void aHeightThatTheModelLacksIsLeftOutAndOneThatEndsEarlyShiftsNothing() throws InterruptedException {
        sites = List.of(new Site("hub", 48, 5.5, 85));
        server.ends.put(80, Instant.MIN);
        server.ends.put(100, TOMORROW);

        pollOnce();

        assertHasTheModelsWind(sites.get(0));
        assertThat(topic.runsOf("hub").get(0).values()).hasSize(128);
        assertThat(topic.allOf("hub"))
                .last()
                .extracting(run -> run.source().toString(), PolledRunsTest::endOf)
                .containsExactly("icon_eu at 100 m", TOMORROW.minusSeconds(3600));
    }

    @Test
    void aRunEndsWhereAllHeightsTurnNullAndIsNotRepeatedForThat() {
        List.of(10, 80, 100, 120, 180).forEach(height -> server.ends.put(height, TOMORROW));

        pollFor(Duration.ofHours(3));

        assertThat(topic.runsOf("mast")).map(PolledRunsTest::endOf).containsExactly(TOMORROW.minusSeconds(3600));
    }

    @Test
    void aPlaceOutsideTheModelCostsOnlyItsOwnRun() throws InterruptedException {
        sites = sites(3);
        server.uncoveredLatitudes.add("1");

        assertThat(pollOnce()).isFalse();

        assertThat(topic.sensorIds()).containsExactly("s0", "s2");
        assertThat(output()).contains("No run for s1: the model has no wind", "4 runs; 0 unchanged, 1 failed");
    }

    @Test
    void aRunIsPublishedOnceThoughItsWindowSlidesAndAHeightEndsEarly() {
        sites = List.of(MAST, new Site("hub", 48, 5.5, 170));
        server.ends.put(180, TOMORROW);

        pollFor(Duration.ofHours(12));

        assertThat(server.requests).hasSize(24);
        assertThat(topic.sensorIds()).containsExactly("mast", "hub");
    }

    @Test
    void aRestartPublishesOnlyWhatIsNew() throws InterruptedException {
        pollOnce();
        time.pass(Duration.ofHours(2));
        assertThat(pollOnce()).isTrue();
        server.run = 1;
        time.pass(Duration.ofHours(1));
        pollOnce();

        assertThat(topic.runsOf("mast")).map(Run::issued).containsExactly(FakeTime.START, time.now());
    }

    @Test
    void aLaggingServersOlderRunIsNotPublishedAgain() throws InterruptedException {
        for (int run : new int[] {0, 1, 0, 1}) {
            server.run = run;
            pollOnce();
            time.pass(Duration.ofHours(1));
        }

        // Not even when the latest run is due to be extended.
        time.pass(Duration.ofDays(2));
        server.run = 0;
        pollOnce();

        assertThat(topic.runsOf("mast")).hasSize(2);
    }

    @Test
    void anUnchangedRunIsExtendedBeforeItReachesLessThanThreeDays() {
        settings.put("weather.interval", "6h");

        pollFor(Duration.ofDays(3));

        List<Run> runs = topic.runsOf("mast");
        assertThat(runs).hasSize(2);
        assertThat(Duration.between(runs.get(1).issued(), endOf(runs.get(0))).toHours())
                .isBetween(72L, 78L);
    }

    @Test
    void afterKafkaFailsHalfwayTheNextPollPublishesOnlyTheRest() {
        sites = sites(3);
        topic.failOnce(new ClusterException("The broker is gone.", null));

        pollFor(Duration.ofHours(1));

        assertThat(topic.sensorIds()).containsExactly("s0", "s1", "s2");
        assertThat(output()).contains("The broker is gone.");
    }

    @Test
    void aMissingRightToWriteEndsThePoller() {
        var denial = new ClusterException("The broker refuses.", new TopicAuthorizationException("wind.weather"));
        topic.failOnce(denial);
        time.stopAfter(Duration.ofHours(1));

        assertThatThrownBy(newPoller()::pollForever).isSameAs(denial);
    }

    @Test
    void aBareServerIsAskedForThreeNamedModelsInTheNearestCell() throws InterruptedException {
        query = "";
        assertThat(pollOnce()).isTrue();
        assertThat(topic.runsOf("mast"))
                .map(run -> run.source().name())
                .containsExactly("ecmwf_ifs025", "icon_global", "gfs_global");
        assertThat(server.requests)
                .map(request -> request.parameters().get("cell_selection"))
                .containsOnly("nearest");
    }

    @Test
    void aModelThatLacksTheSiteFailsNoPollInWhichAnotherHasIt() throws InterruptedException {
        query = "?models=icon_d2,gfs_global";
        server.mishaps.add(OpenMeteoStandIn.error(400, "No data is available for this location"));
        assertThat(pollOnce()).isTrue();
        assertThat(output()).contains("No run for mast", "(icon_d2)");
    }

    @Test
    void aRunIsAskedForOnceAndOnlyTenMinutesAfterAllOfItIsThere() {
        query = "?models=gfs_global";
        Instant start = Instant.parse("2026-03-01T06:00:00Z");
        server.updates.put("ncep_gfs013", List.of(start, FakeTime.START.minusSeconds(3600)));
        server.updates.put("ncep_gfs025", List.of(start.minusSeconds(21_600), start));
        pollFor(Duration.ofHours(1));
        server.updates.put("ncep_gfs025", List.of(start, time.now().minusSeconds(540)));
        pollFor(Duration.ofHours(6));
        assertThat(requestSeconds()).containsExactly(5400L);
        assertThat(topic.runsOf("mast")).hasSize(1);
    }

    @Test
    void metadataThatNeverChangesStopsNoRuns() {
        server.updates.put("dwd_icon_eu", List.of(Instant.EPOCH, Instant.EPOCH));
        pollFor(Duration.ofHours(30));
        assertThat(requestSeconds()).map(seconds -> seconds / 3600).containsExactly(0L, 12L, 24L);
    }

    @Test
    void anEnsembleGivesItsMeanAndEachMemberCountsAsACall() {
        query = "?models=icon_eu_eps";
        server.members = 40;
        settings.put("weather.calls.per.day", "160");
        pollFor(Duration.ofHours(13));
        Run.Value first = topic.runsOf("mast").get(0).values().get(0);
        assertThat(first.speed()).isCloseTo(OpenMeteoStandIn.speed(0, 48, 10, first.valid()) + 19.5, within(0.02));
        assertThat(requestSeconds()).map(seconds -> seconds / 3600).containsExactly(0L, 6L, 12L);
    }
}
