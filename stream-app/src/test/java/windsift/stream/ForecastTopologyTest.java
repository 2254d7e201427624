package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static windsift.stream.Rig.header;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindForecast;
import windsift.forecast.SensorForecaster;
import windsift.step.Reading;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.DecodedReadingCodec;
import windsift.stream.store.OriginalRecord;
import windsift.stream.store.SensorStores;
import windsift.wire.Mark;
import windsift.wire.PlainJson;
import windsift.wire.Purpose;
import windsift.wire.RecordMapper;
import windsift.wire.Records;

class ForecastTopologyTest {
    @TempDir
    Path folder;

    private static List<String> reasons(Rig rig) {
        return rig.rejected().stream().map(record -> header(record, "reason")).toList();
    }

    private static double speed(int step) {
        return 8 + 3 * Math.sin(step * 0.3) + step % 3;
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "50"})
    void theStreamForecastsAsTheCoreDoesWhateverItsNeighbourSendsAndWithoutItsCache(String cachePercent) {
        try (var rig = new Rig(folder, "heap.cache.percent", cachePercent)) {
            var alone = new SensorForecaster("good", rig.settings);
            List<String> expected = new ArrayList<>();
            for (int step = 0; step < 60; step++) {
                rig.send("good", step, speed(step));
                rig.send("goo", step * 700 - 20_000, step % 2 == 0 ? 5 : 999);
                alone.accept(new Reading(Rig.START.plusSeconds(600L * step), speed(step), Double.NaN, 600), rig.now)
                        .forecasts()
                        .forEach(forecast -> expected.add(PlainJson.write(RecordMapper.toRecord(forecast))));
            }
            assertThat(rig.forecasts().stream()
                            .filter(forecast ->
                                    forecast.getSensorId().toString().equals("good"))
                            .map(PlainJson::write))
                    .hasSize(60)
                    .isEqualTo(expected);
        }
    }

    /** Spoils an uncached sensor's snapshot, and sends three steps more. */
    private void fallBehind(Rig rig) throws IOException {
        IntStream.range(0, 10).forEach(step -> rig.send("m", step, speed(step)));
        assertThat(rig.forecasts()).hasSize(10);
        try (Stream<Path> files = Files.walk(folder)) {
            Files.write(
                    files.filter(file -> file.getParent().endsWith("snapshots"))
                            .findAny()
                            .orElseThrow(),
                    new byte[3]);
        }
        IntStream.range(10, 13).forEach(step -> rig.send("m", step, speed(step)));
    }

    private static void catchUp(Rig rig) {
        for (int tick = 0; tick < 100 && rig.roster.behind() > 0; tick++) {
            rig.lag(Duration.ofSeconds(1));
        }
    }

    @Test
    void withoutItsSnapshotAModelCatchesUpBetweenReadingsAndLosesNoForecast() throws IOException {
        try (var rig = new Rig(folder, "heap.cache.percent", "0")) {
            fallBehind(rig);
            assertThat(rig.forecasts()).isEmpty();
            assertThat(rig.roster.behind()).isOne();

            catchUp(rig);

            assertThat(rig.forecasts())
                    .extracting(WindForecast::getCutoff)
                    .hasSize(3)
                    .isSorted();
        }
    }

    @Test
    void anUnusableRecordIsRejectedWholeWithItsReasonAndOffsetAndTheStreamGoesOn() {
        try (var rig = new Rig(folder)) {
            rig.send("m", 0, 5);
            rig.readings.pipeInput(
                    new TestRecord<>("k", "{oops", new RecordHeaders().add(Records.SCHEMA_HEADER, new byte[] {1})));
            TestRecord<String, String> record = rig.rejected().get(0);
            assertThat(List.of(record.key(), record.value(), header(record, "reason"), header(record, "offset")))
                    .containsExactly("k", "{oops", "unreadable", "1");
            assertThat(record.headers().lastHeader(Records.SCHEMA_HEADER)).isNull();

            rig.readings.pipeInput("m", (String) null);
            rig.readings.pipeInput("m", "x".repeat(2_000_000));
            assertThat(rig.rejected())
                    .hasSize(2)
                    .last()
                    .satisfies(large -> assertThat(header(large, "truncated")).isEqualTo("true"));
            List.of("NaN", -1, 999).forEach(speed -> rig.send("m", 1, speed));
            rig.send("m", 1, 6);
            assertThat(reasons(rig)).containsExactly("impossible_speed", "impossible_speed", "impossible_speed");
            assertThat(rig.forecasts()).extracting(WindForecast::getWindSpeed).containsExactly(5f, 6f);
        }
    }

    @Test
    void lateAndDuplicateReadingsAreCountedAndOnlyTheLateOneIsRejected() {
        try (var rig = new Rig(folder)) {
            IntStream.range(0, 5).forEach(step -> rig.send("m", step, 5));
            rig.send("m", 4, 5);
            rig.send("m", 2, 9);
            assertThat(rig.forecasts()).hasSize(5);
            assertThat(rig.rejected()).extracting(TestRecord::value).containsExactly(Rig.json("m", 20, 9, 600));
            assertThat(rig.metrics.summary()).isEqualTo("7 readings, 5 forecasts, 1 duplicate, 1 rejected as late");
        }
    }

    @Test
    void aStrayStampIsRejectedWithItsOwnBytesOnceTheNextReadingExposesIt() {
        try (var rig = new Rig(folder)) {
            IntStream.of(0, 1, 2, 500, 3, 4).forEach(step -> rig.send("m", step, 5));
            assertThat(rig.rejected()).singleElement().satisfies(record -> {
                assertThat(record.value()).isEqualTo(Rig.json("m", 5000, 5, 600));
                assertThat(header(record, "reason")).isEqualTo("stray_time");
            });
            assertThat(rig.forecasts()).hasSize(5);
        }
    }

    @Test
    void silenceClosesAnOpenStepButLagAndRestartsDoNot() {
        try (var rig = new Rig(folder)) {
            rig.readings.pipeInput("m", Rig.json("m", 0, 5, 60));
            rig.lag(Duration.ofHours(1));
            rig.watermark.reconnectedAt(rig.now.toEpochMilli());
            rig.pass(Duration.ofSeconds(179));
            assertThat(rig.forecasts()).isEmpty();
            rig.pass(Duration.ofSeconds(2));
            assertThat(rig.forecasts()).hasSize(1);
            assertThat(rig.roster.unfinished()).isZero();
        }
    }

    @Test
    void readingsWithoutTheirSensorsKeyArePutBackInTheOrderInWhichTheyWereSent() {
        try (var rig = new Rig(folder)) {
            List<Integer> steps =
                    new ArrayList<>(IntStream.range(0, 250).boxed().toList());
            Collections.shuffle(steps, new Random(1));
            steps.forEach(step -> rig.readings.pipeInput(
                    step % 2 == 0 ? null : "m:" + step, Rig.json("m", 10.0 * step, speed(step), 600), step / 7));
            rig.lag(Duration.ofSeconds(1));
            assertThat(rig.forecasts()).isEmpty();
            for (int tick = 0; tick < 3; tick++) {
                rig.pass(Duration.ofSeconds(1));
            }
            assertThat(rig.rejected()).isEmpty();
            assertThat(rig.forecasts())
                    .extracting(WindForecast::getCutoff)
                    .hasSize(250)
                    .isSorted();
        }
    }

    @Test
    void aSensorSilentForNinetyDaysMakesRoomForAnotherAndAfterItsRetentionLeavesNoState() {
        try (var rig = new Rig(folder, "max.sensors", "1")) {
            IntStream.range(0, 200).forEach(step -> rig.send("m", step, speed(step)));
            rig.pass(Duration.ofDays(89));
            rig.send("n", 0, 5);
            assertThat(rig.rejected())
                    .singleElement()
                    .satisfies(record -> assertThat(header(record, "detail")).contains("limit of 1 sensors"));
            rig.pass(Duration.ofDays(2));
            rig.send("n", 0, 5);
            assertThat(rig.forecasts()).hasSize(201);
            IntStream.range(0, 2).forEach(i -> rig.pass(Duration.ofDays(1097)));
            for (String store : SensorStores.addTo(new StreamsBuilder())) {
                try (var all = rig.driver.getKeyValueStore(store).all()) {
                    assertThat(all.hasNext()).as(store).isFalse();
                }
            }
        }
    }

    @Test
    void aSensorThatIsOwedForecastsDoesNotExpire() throws IOException {
        try (var rig = new Rig(folder, "heap.cache.percent", "0")) {
            fallBehind(rig);

            rig.pass(Duration.ofDays(100));
            catchUp(rig);

            assertThat(rig.forecasts()).hasSize(3);
        }
    }

    @Test
    void decodedReadingsSurviveTheirCodec() {
        var random = new Random(1);
        Supplier<byte[]> bytes = () -> random.nextInt(4) == 0
                ? null
                : Long.toString(random.nextLong(), 2)
                        .substring(random.nextInt(40))
                        .getBytes(UTF_8);
        for (int trial = 0; trial < 500; trial++) {
            var arrival = new DecodedReading(
                    new Reading(
                                    Instant.ofEpochSecond(
                                            random.nextLong(-1L << 54, 1L << 54), random.nextInt(1_000_000_000)),
                                    random.nextGaussian(),
                                    random.nextDouble(),
                                    trial)
                            .withGustAndPower(random.nextDouble(), random.nextGaussian())
                            .withLimit(random.nextDouble()),
                    new OriginalRecord(
                            bytes.get(),
                            bytes.get(),
                            bytes.get(),
                            "topic" + trial,
                            random.nextInt(),
                            random.nextLong(),
                            random.nextInt(),
                            random.nextLong(),
                            random.nextBoolean()),
                    random.nextBoolean(),
                    trial % 2 == 0 ? Purpose.LIVE : Purpose.FORGET,
                    Set.of(List.of(Mark.values()).get(random.nextInt(Mark.values().length))));
            assertThat(DecodedReadingCodec.read(DecodedReadingCodec.write(arrival)))
                    .usingRecursiveComparison()
                    .isEqualTo(arrival);
        }
    }

    /** A task's folder is named by its sub-topology, and the changelogs by their stores. */
    @Test
    void theStoresAndTheRepartitionTopicAreWhereTheReleasedTopologyHasThem() {
        try (var rig = new Rig(folder)) {
            assertThat(rig.topology.describe().toString().split("Sub-topology: 1", -1)[1])
                    .contains("topics: [by-sensor-repartition]", "current", "history", "fitted", "watch", "waiting");
        }
    }

    @Test
    void kafkaSettingsPassThroughUnlessTheyWouldBreakAGuarantee() {
        assertThat(new StreamSettings(Map.of(
                                "num.standby.replicas",
                                "1",
                                "ssl.truststore.location",
                                "ca.jks",
                                "bearer.auth.token",
                                "secret"))
                        .forKafkaStreams("b:1", "c"))
                .containsEntry("num.standby.replicas", "1")
                .containsEntry("ssl.truststore.location", "ca.jks")
                .containsEntry("processing.guarantee", "exactly_once_v2")
                .doesNotContainKey("bearer.auth.token");
        assertThatThrownBy(() -> new StreamSettings(Map.of("processing.guarantee", "at_least_once")))
                .isInstanceOf(ConfigException.class);
    }
}
