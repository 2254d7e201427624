package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.PowerForecast;
import windsift.avro.PowerHorizon;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.forecast.SensorForecaster;
import windsift.plant.Farms;
import windsift.stream.store.FarmStore;
import windsift.stream.store.SensorStores;
import windsift.wire.Purpose;

class FarmTopologyTest {
    private static final Farms FARMS = new Farms(Map.of("a", "park", "b", "park"), Map.of());

    @TempDir
    Path folder;

    @AutoClose
    private Rig rig;

    @BeforeEach
    void start() {
        rig = new Rig(folder, FARMS);
    }

    private void send(String id, int step) {
        rig.readings.pipeInput(id, Rig.json(id, 10.0 * step, 7 + step % 3, 600, 12, 700 + 100 * (step % 3)), rig.now);
    }

    private List<String> forecasts() {
        return rig.forecasts().stream()
                .map(it -> it.getSensorId() + " " + it.getNeighbours())
                .toList();
    }

    @Test
    void aStepIsPublishedAsSoonAsAllMembersHaveItAndALoneSensorNeverWaits() {
        send("a", 0);
        send("lone", 0);
        rig.settle();
        assertThat(forecasts()).containsExactly("lone 0");

        send("b", 0);
        assertThat(forecasts()).containsExactly("a 1", "b 1");
        assertThat(rig.powers())
                .extracting(it -> it.getId().toString(), WindPowerForecast::getPowerKw, WindPowerForecast::getMembers)
                .containsExactly(tuple("park", 1400f, 2));
    }

    @Test
    void silenceEndsTheWaitButLagDoesNot() {
        send("a", 0);
        rig.lag(Duration.ofMinutes(5));
        rig.watermark.advanceTo(rig.now.minusSeconds(290).toEpochMilli());
        rig.lag(Duration.ofSeconds(1));
        assertThat(forecasts()).isEmpty();
        assertThat(rig.board.unfinishedFarms()).isOne();

        rig.pass(Duration.ofSeconds(1));
        assertThat(forecasts()).containsExactly("a 0");
        assertThat(rig.powers())
                .singleElement()
                .extracting(it -> it.getMissing().toString())
                .isEqualTo("[b]");
        assertThat(rig.metrics.farmTimeouts.count()).isOne();

        send("b", 0);
        assertThat(forecasts()).containsExactly("b 1");
        assertThat(rig.powers()).isEmpty();
    }

    @Test
    void aLiveMemberThatFallsSilentWithinAStepDelaysTheOthersNoLonger() {
        rig.readings.pipeInput("b", Rig.json("b", 0, 7, 60), rig.now);
        send("a", 0);
        rig.pass(Duration.ofSeconds(15));

        assertThat(forecasts()).containsExactly("a 0");
    }

    @Test
    void aMemberWhoseReadingWaitsForWeatherRunsIsNotTakenForSilent() {
        send("a", 0);
        rig.now = rig.now.plusSeconds(15);
        rig.hasAllRuns = false;
        send("b", 0);
        rig.watermark.advanceTo(rig.now.toEpochMilli());
        rig.lag(Duration.ofSeconds(1));
        assertThat(forecasts()).isEmpty();

        rig.pass(Duration.ofSeconds(1));
        rig.pass(Duration.ofSeconds(1));
        assertThat(forecasts()).containsExactly("a 1", "b 1");
    }

    @Test
    void aPunctualMemberIsNotTakenForLateBecauseItsPartitionLagged() {
        List.of("a", "b").forEach(id -> send(id, 0));
        rig.pass(Duration.ofMinutes(10));
        send("a", 1);
        Instant sent = rig.now.plusSeconds(1);
        rig.lag(Duration.ofSeconds(40));
        rig.hasAllRuns = false;
        rig.readings.pipeInput("b", Rig.json("b", 10, 7, 600), sent);
        rig.watermark.advanceTo(rig.now.toEpochMilli());
        rig.lag(Duration.ofSeconds(1));
        IntStream.range(0, 2).forEach(i -> rig.pass(Duration.ofSeconds(1)));

        assertThat(forecasts()).containsExactly("a 1", "b 1", "a 1", "b 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "lone"})
    void aTurbineIsAMeterOnlyUntilItsSpeedReturns(String id) {
        send(id, 0);
        rig.readings.pipeInput(id, Rig.json(id, 200, null, 600, null, 500), rig.now);
        IntStream.range(0, 4).forEach(i -> rig.pass(Duration.ofMinutes(15)));
        assertThat(rig.board.plant(id)).isPresent();

        send(id, 21);
        rig.pass(Duration.ofMinutes(1));
        assertThat(rig.board.plant(id)).isEmpty();
    }

    private void sendRun(String id, int speed) {
        rig.weather.pipeInput(
                id,
                "{\"sensor_id\":\"%s\",\"issued\":\"%s\",\"values\":[{\"valid\":\"%s\",\"wind_speed\":%d}]}"
                        .formatted(id, Rig.START, Rig.START.plusSeconds(600), speed),
                rig.now);
    }

    private void restartWith(Farms farms) {
        try (Rig earlier = rig) {
            rig = new Rig(folder.resolve("later"), farms);
            rig.takeWaitingFrom(earlier);
        }
    }

    private List<Float> runSpeeds() {
        rig.settle();
        return rig.forecasts().stream()
                .map(it -> it.getHorizons().get(0).getWeather().getRunSpeed())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"park", "new"})
    void aSensorThatJoinsAFarmGetsTheRunThatCameBefore(String farm) {
        sendRun(farm, 9);
        restartWith(new Farms(Map.of("a", farm, "c", farm), Map.of()));
        rig.forget("nobody");

        List.of("a", "c").forEach(id -> send(id, 0));

        assertThat(runSpeeds()).containsExactly(9f, 9f);
    }

    @Test
    void aMemberThatWasForgottenGetsItsFarmsRunAgain() {
        sendRun("park", 9);
        List.of("a", "b").forEach(id -> send(id, 0));
        rig.settle();
        List.of("a", "b").forEach(rig::forget);
        IntStream.range(0, 2).forEach(i -> rig.pass(Duration.ofSeconds(1)));
        List.of("a", "b").forEach(id -> send(id, 0));

        assertThat(runSpeeds()).containsExactly(9f, 9f, 9f, 9f);
    }

    @Test
    void ofTwoRunsWithTheSameIssueAMembersOwnCounts() {
        sendRun("a", 4);
        sendRun("park", 9);
        List.of("a", "b").forEach(id -> send(id, 0));

        assertThat(runSpeeds()).containsExactly(4f, 9f);
    }

    @Test
    void aFarmsWeatherRunServesAllItsMembers() {
        sendRun("park", 9);
        List.of("a", "b").forEach(id -> send(id, 0));
        rig.settle();
        send("lone", 0);

        assertThat(rig.forecasts())
                .extracting(WindForecast::getWeatherIssued)
                .containsExactly(Rig.START, Rig.START, null);
        assertThat(rig.powers()).extracting(WindPowerForecast::getWeatherIssued).containsExactly(Rig.START);
    }

    @Test
    void aLoneMeterIsPublishedAtOnceAndASpeedWithAFarmsIdIsRejected() {
        for (String id : List.of("meter", "park")) {
            rig.readings.pipeInput(id, Rig.json(id, 0, id.equals("park") ? 7 : null, 600, null, 500), rig.now);
        }

        assertThat(rig.powers())
                .extracting(it -> it.getId().toString(), WindPowerForecast::getMembers)
                .containsExactly(tuple("meter", 0));
        assertThat(rig.forecasts()).isEmpty();
        assertThat(rig.rejected()).extracting(it -> Rig.header(it, "reason")).containsExactly("farm_id");
        assertThat(rig.board.plant("meter")).isPresent();
    }

    @Test
    void aGridMeterIsWaitedForFromTheFirstStepAndIsWhatTheTotalHasMeasured() {
        List.of("a", "b").forEach(id -> send(id, 0));
        rig.readings.pipeInput("park", Rig.json("park", 0, null, 600, null, 1350), rig.now);
        rig.settle();
        List.of("a", "b").forEach(id -> send(id, 1));
        assertThat(rig.powers())
                .extracting(WindPowerForecast::getPowerKw, WindPowerForecast::getMembers)
                .containsExactly(tuple(1350f, 2));

        rig.readings.pipeInput("park", Rig.json("park", 10, null, 600, null, 1550), rig.now);

        assertThat(rig.powers()).extracting(WindPowerForecast::getPowerKw).containsExactly(1550f);
    }

    private void sendLimit(String id, String fields) {
        rig.limits.pipeInput(
                id, "{\"issued\":\"2024-03-01T00:00:00Z\",\"from\":\"2024-03-01T00:20:00Z\"," + fields + "}", rig.now);
    }

    @Test
    void aFarmsLimitReachesItsTotalAndItsMembers() {
        sendLimit("park", "\"to\":\"2024-03-01T00:30:00Z\",\"max_kw\":100");
        List.of("a", "b").forEach(id -> send(id, 0));
        rig.settle();

        assertThat(rig.powers().get(0).getHorizons())
                .extracting(PowerHorizon::getLimitKw)
                .containsExactly(null, 100f, null);
        assertThat(rig.forecasts())
                .hasSize(2)
                .allSatisfy(it -> assertThat(it.getHorizons().get(1).getPower())
                        .returns(50f, PowerForecast::getExpected)
                        .matches(power -> power.getAvailableKw() > 500));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    "to":"2024-03-01T00:10:00Z","max_kw":1                  | not after its start
    "to":"2024-03-01T00:30:00Z","max_kw":1,"kind":"outage"  | neither cap nor available
    "to":"2024-03-01T00:30:00Z","max_kw":-1                 | 0 or more
    "to":"2024-03-01T00:30:00Z","maxkw":1                   | has no max_kw
    "max_kw":1                                              | has no to
    """)
    void aLimitThatCannotHoldIsRejectedWithItsReason(String fields, String detail) {
        sendLimit("a", fields);

        assertThat(rig.rejected()).singleElement().satisfies(it -> {
            assertThat(Rig.header(it, "reason")).isEqualTo("bad_limit");
            assertThat(Rig.header(it, "detail")).contains(detail);
        });
    }

    @Test
    void aFarmWhoseMembersAreForgottenOrSilentForYearsLeavesNoState() {
        IntStream.range(0, 5).forEach(step -> List.of("a", "b").forEach(id -> send(id, step)));
        rig.forget("a");
        IntStream.range(0, 2).forEach(i -> rig.pass(Duration.ofSeconds(1)));
        assertThat(Stream.of("a", "b").map(id -> rig.board.member(id).isPresent()))
                .containsExactly(false, true);

        IntStream.range(0, 2).forEach(i -> rig.pass(Duration.ofDays(46)));
        assertThat(rig.board.plants()).isEmpty();
        rig.pass(Duration.ofDays(1010));
        rig.pass(Duration.ofSeconds(1));
        try (var left = rig.driver.getKeyValueStore(FarmStore.NAME).all()) {
            assertThat(left.hasNext()).isFalse();
        }
        assertThat(rig.board.plants()).isEmpty();
    }

    @Test
    void aFarmIsForgottenByItsIdAndItsMembersStay() {
        IntStream.range(0, 5).forEach(step -> List.of("a", "b").forEach(id -> send(id, step)));

        rig.forget("park");

        assertThat(rig.removals.readKeyValuesToMap()).containsOnlyKeys("park");
        assertThat(rig.rejected()).isEmpty();
        assertThat(SensorForecaster.isOn(rig.storageOf("a"))).isTrue();
    }

    @Test
    void aSensorAndItsFarmAreLearningFromTheFirstReadingOfHistoryUntilTheyAreRebuilt() {
        IntStream.range(50, 53).forEach(step -> List.of("a", "b").forEach(id -> send(id, step)));
        rig.settle();
        IntStream.range(0, 49).forEach(step -> rig.teach("a", step, Purpose.WARM));
        assertThat(rig.learning.readKeyValuesToMap()).containsOnlyKeys("a").doesNotContainValue(null);

        rig.teach("a", 49, Purpose.WARM_LAST);
        assertThat(rig.learning.readKeyValuesToMap().get("park")).contains("\"farm\":true");

        IntStream.range(0, 20).forEach(i -> rig.pass(Duration.ofSeconds(1)));
        assertThat(rig.learning.readKeyValuesToMap()).containsEntry("a", null).containsEntry("park", null);
    }

    @Test
    void aHistoryThatIsCutOffIsNotLearningForEver() {
        rig.teach("lone", 0, Purpose.WARM);
        rig.pass(Duration.ofMinutes(2));

        assertThat(rig.learning.readValuesToList()).hasSize(2).last().isNull();
    }

    @Test
    void farmsLeaveTheSensorsStoresInTheTasksThatHaveThem() {
        assertThat(rig.topology.describe().subtopologies().stream()
                        .filter(it -> it.toString().contains(SensorStores.ACTIVITY)))
                .extracting(TopologyDescription.Subtopology::id)
                .containsExactly(1);
        assertThat(rig.topology.describe().subtopologies()).hasSize(3);
    }
}
