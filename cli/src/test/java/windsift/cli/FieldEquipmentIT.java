package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.ForecastStatus;
import windsift.avro.WindForecast;

/** What loggers and gateways send, through kcat and a real broker. Where a file can say the same, the backtest agrees. */
@Tag("long")
class FieldEquipmentIT {
    private static final int STEPS = 70;
    private static final Instant START = Run.timeOf(0);
    private static final List<String> MODEL = Run.words(Run.SMALL, "--model", "light", "--step", "10m");
    private static final List<String> SETTINGS = Stream.of(
                    "reading.field.time.own=ts",
                    "reading.field.speed.own=data.ws",
                    "reading.unit.own=km/h",
                    "reading.zone.own=Europe/Berlin",
                    "reading.clock.offset.own=1h",
                    "reading.stamp.own=end")
            .flatMap(setting -> Stream.of("--set", setting))
            .toList();

    @TempDir
    static Path folder;

    @AutoClose
    static TestKafka kafka;

    @AutoClose
    static Farm farm;

    private static Web web;

    /** A reading, with its time in seconds after the start. */
    private record Row(long second, double speed) {
        Instant time() {
            return START.plusSeconds(second);
        }

        String json(String id, String more) {
            return "{'sensor_id':'%s','timestamp':'%s','wind_speed':%s%s}".formatted(id, time(), speed, more);
        }
    }

    @BeforeAll
    static void start() throws IOException {
        kafka = new TestKafka(folder);
        farm = new Farm(folder, kafka.bootstrap, kafka.registry.url(), "settle", "1s");
        Child forecaster = farm.start("state", MODEL, SETTINGS).awaitOutput("Forecasting");
        web = Web.of(forecaster, "");
    }

    private static double speed(int step) {
        return Math.round(70 + 25 * Math.sin(step * 0.3) + 3 * (step % 4)) / 10.0;
    }

    private static List<Row> rows(int count, IntFunction<Row> row) {
        return IntStream.range(0, count).mapToObj(row).toList();
    }

    private static List<Row> clean() {
        return rows(STEPS, step -> new Row(600L * step, speed(step)));
    }

    /** Sends each value as a record. Single quotes stand for double ones. */
    private static void kcat(String key, Stream<String> values) throws Exception {
        try (Child kcat = kcatFor(key, "-D", "|")) {
            kcat.input(values.collect(Collectors.joining("|")).replace('\'', '"'))
                    .succeed();
        }
    }

    private static void kcatBytes(String key, List<byte[]> values) throws Exception {
        List<Path> files = new ArrayList<>();
        for (byte[] value : values) {
            files.add(Files.write(Files.createTempFile(folder, "record", ".bin"), value));
        }
        try (Child kcat = kcatFor(key, files)) {
            kcat.succeed();
        }
    }

    private static Child kcatFor(String key, Object... more) throws IOException {
        return new Child(
                folder,
                "kcat",
                "-P",
                "-b",
                kafka.bootstrap,
                "-t",
                farm.cluster.readingsTopic(),
                "-k",
                key,
                Run.words(more));
    }

    private static Path fileOf(String id, List<Row> rows) throws IOException {
        return Files.writeString(
                Files.createTempDirectory(folder, "file").resolve(id + ".csv"),
                rows.stream()
                        .map(row -> row.time() + "," + row.speed() + "\n")
                        .collect(Collectors.joining("", "timestamp,wind_speed\n", "")));
    }

    private static List<WindForecast> forecastsOf(String id) {
        return farm.forecasts().stream()
                .filter(forecast -> forecast.getSensorId().toString().equals(id))
                .toList();
    }

    private static List<WindForecast> awaitForecasts(String id, int count) {
        await().atMost(Child.PATIENCE)
                .pollInSameThread()
                .untilAsserted(() -> assertThat(forecastsOf(id)).hasSizeGreaterThanOrEqualTo(count));
        return forecastsOf(id);
    }

    private static List<String> rejectionsOf(String key) {
        return farm.rejections().stream()
                .filter(line -> line.endsWith(" " + key))
                .map(line -> line.substring(0, line.indexOf(' ')))
                .toList();
    }

    /** Asserts that a sensor's first forecasts are those of a backtest of some rows, and returns them. */
    private static List<WindForecast> assertEqualsBacktest(String id, List<Row> rows, int count, String... rejections)
            throws IOException {
        List<WindForecast> forecasts = awaitForecasts(id, count).subList(0, count);
        assertThat(Run.withoutOutcomes(Farm.csvOf(forecasts)))
                .isEqualTo(Run.backtestFrom(0, List.of(fileOf(id, rows)), MODEL).subList(0, 4 * count));
        assertThat(rejectionsOf(id)).containsExactlyInAnyOrder(rejections);
        return forecasts;
    }

    static Stream<Arguments> shapes() {
        Map<String, Function<Row, String>> shapes = Map.of(
                "strings",
                        row -> "{'sensor_id':'strings','timestamp':'%d','wind_speed':'%s','wind_direction':''}"
                                .formatted(row.time().toEpochMilli(), row.speed()),
                "micros",
                        row -> "{'timestamp':%d000,'wind_speed':%s,'wind_direction':'VRB'}"
                                .formatted(row.time().toEpochMilli(), row.speed()),
                "nanos",
                        row -> "{'TIMESTAMP':%d000000,'WIND_SPEED':%s,'UNIT':'km/h'}"
                                .formatted(row.time().toEpochMilli(), 3.6 * row.speed()),
                "connect", row -> "{'schema':{'type':'struct'},'payload':" + row.json("connect", "") + "}",
                "telegraf",
                        row ->
                                "{'fields':{'wind_speed':%s},'name':'modbus','tags':{'sensor_id':'telegraf'},'timestamp':%d}\n"
                                        .formatted(row.speed(), row.time().getEpochSecond()),
                "wobble", row -> new Row(row.second() + row.second() / 600 * 5 % 9 - 4, row.speed()).json("wobble", ""),
                "own",
                        row -> "{'ts':'%s','data':{'ws':%s}}"
                                .formatted(
                                        row.time()
                                                .plusSeconds(4200)
                                                .atZone(ZoneId.of("Europe/Berlin"))
                                                .toLocalDateTime(),
                                        3.6 * row.speed()));
        return new TreeMap<>(shapes).entrySet().stream().map(shape -> Arguments.of(shape.getKey(), shape.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("shapes")
    void everyShapeOfJsonGivesTheCleanForecasts(String id, Function<Row, String> json) throws Exception {
        kcat(id, clean().stream().map(json));
        assertEqualsBacktest(id, clean(), STEPS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"array", "lines"})
    void aBatchLosesOnlyItsBadElements(String id) throws Exception {
        List<String> elements =
                new ArrayList<>(clean().stream().map(row -> row.json(id, "")).toList());
        elements.add(20, new Row(600L * 20, 1).json(id, ",'quality':'Bad'"));
        elements.add(40, "{'battery':12}");
        kcat(id, Stream.of(id.equals("array") ? elements.toString() : String.join("\n", elements)));
        assertEqualsBacktest(id, clean(), STEPS, "bad_quality", "unreadable");
    }

    @Test
    void jsonInConfluentsFramingGivesTheCleanForecasts() throws Exception {
        kcatBytes(
                "framed",
                clean().stream()
                        .map(row -> ("\0\0\0\0\77" + row.json("framed", "").replace('\'', '"')).getBytes(UTF_8))
                        .toList());
        assertEqualsBacktest("framed", clean(), STEPS);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 18})
    void avroOfAnotherToolsMakingGivesTheCleanForecasts(int id) throws Exception {
        boolean timeIsText = id == 18;
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "Row", "fields": [{"name": "SENSOR_ID", "type": "int"}, {"name": "TIMESTAMP", "type": %s},
                {"name": "WIND_SPEED", "type": {"type": "bytes", "logicalType": "decimal", "precision": 3, "scale": 1}}]}""".replace(
                "%s", timeIsText ? "\"string\"" : "{\"type\": \"long\", \"logicalType\": \"timestamp-micros\"}"));
        int schemaId = new Web(kafka.registry.url(), "")
                .post("/subjects/other-" + id + "/versions", Map.of("schema", schema.toString()))
                .path("id")
                .asInt();
        List<byte[]> records = new ArrayList<>();
        for (Row row : clean()) {
            var bytes = new ByteArrayOutputStream();
            bytes.write(ByteBuffer.allocate(5).putInt(1, schemaId).array());
            var record = new GenericRecordBuilder(schema)
                    .set("SENSOR_ID", id)
                    .set(
                            "TIMESTAMP",
                            timeIsText
                                    ? row.time().toString()
                                    : (Object) (1000 * row.time().toEpochMilli()))
                    .set("WIND_SPEED", ByteBuffer.wrap(new byte[] {(byte) Math.round(10 * row.speed())}));
            new GenericDatumWriter<>(schema)
                    .write(record.build(), EncoderFactory.get().directBinaryEncoder(bytes, null));
            records.add(bytes.toByteArray());
        }
        kcatBytes("" + id, records);
        assertEqualsBacktest("" + id, clean(), STEPS);
    }

    @Test
    void aSpikeIsRejectedAndFlagged() throws Exception {
        List<Row> rows = rows(STEPS, step -> new Row(600L * step, step == 60 ? 65.535 : speed(step)));
        kcat("spike", rows.stream().map(row -> row.json("spike", "")));
        assertThat(assertEqualsBacktest("spike", rows, STEPS, "spike").get(60))
                .extracting(WindForecast::getStatus, WindForecast::getMeasured)
                .containsExactly(ForecastStatus.SENSOR_SUSPECT, false);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readingsCountByTheTimeThatTheyCover(boolean stated) throws Exception {
        String id = "cover-" + stated;
        List<Row> rows = rows(24, i -> new Row(300L * i + i % 2 * 240L, i % 2 == 0 ? 10 : 4));
        kcat(
                id,
                rows.stream()
                        .map(row -> row.json(id, stated ? ",'period_seconds':" + (row.speed() == 10 ? 540 : 60) : "")));
        assertThat(assertEqualsBacktest(id, rows, 10))
                .extracting(WindForecast::getWindSpeed)
                .containsOnly(9.4f);
    }

    @Test
    void aCompassPointIsReadAndACalmHasNoDirection() throws Exception {
        kcat(
                "vane",
                Stream.of(
                        new Row(0, 3).json("vane", ",'wind_direction':'WSW'"),
                        new Row(600, 0).json("vane", ",'wind_direction':'N'")));
        assertThat(awaitForecasts("vane", 2))
                .extracting(WindForecast::getWindDirection)
                .containsExactly(247.5f, null);
    }

    @Test
    void theEndOfAStuckRunIsNoGap() throws Exception {
        List<Row> rows = rows(100, step -> new Row(600L * step, step >= 60 && step < 90 ? 4.12 : speed(step)));
        kcat("stuck", rows.stream().map(row -> row.json("stuck", "")));
        assertThat(assertEqualsBacktest("stuck", rows, 100).subList(89, 91))
                .extracting(WindForecast::getStatus)
                .containsExactly(ForecastStatus.SENSOR_SUSPECT, ForecastStatus.GOOD);
    }

    /** The seconds from the start to the step that is so many before the one now running. */
    private static long stepsAgo(int steps) {
        return (Duration.between(START, Instant.now()).toSeconds() / 600 - steps) * 600;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSensorThatIsSlowerThanTheStepIsGoodAndNotStale(boolean stated) throws Exception {
        String id = "slow-" + stated;
        long first = stepsAgo(3 * 30 + 2);
        List<Row> rows = rows(30, i -> new Row(first + 1800L * i, speed(i)));
        kcat(id, rows.stream().map(row -> row.json(id, stated ? ",'period_seconds':1800" : "")));
        WindForecast last = stated
                ? awaitForecasts(id, 30).get(29)
                : assertEqualsBacktest(id, rows, 30).get(29);
        assertThat(last.getStatus()).isEqualTo(ForecastStatus.GOOD);
        assertThat(web.json("/api/sensors/" + id).path("stale").asBoolean(true)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"between", "newest-first"})
    void aBacklogLosesNoLiveForecastAndTeachesTheModel(String id) throws Exception {
        long first = stepsAgo(STEPS);
        List<Row> rows = rows(STEPS, step -> new Row(first + 600L * step, speed(step)));
        IntStream outage = id.equals("between")
                ? IntStream.of(66, 60, 61, 67, 62, 63, 68, 64, 65)
                : IntStream.of(66, 65, 64, 63, 62, 61, 60, 67, 68);
        kcat(
                id,
                IntStream.concat(IntStream.range(0, 60), IntStream.concat(outage, IntStream.of(69)))
                        .mapToObj(step -> rows.get(step).json(id, ",'period_seconds':600")));

        List<String> backtest = Run.backtestFrom(0, List.of(fileOf(id, rows)), MODEL);
        await().atMost(Child.PATIENCE)
                .pollInSameThread()
                .untilAsserted(() -> assertThat(Run.withoutOutcomes(Farm.csvOf(forecastsOf(id))))
                        .containsAll(backtest.subList(4 * 69, 4 * 70)));
        assertThat(forecastsOf(id))
                .extracting(WindForecast::getCutoff)
                .containsAll(rows.subList(66, 70).stream().map(Row::time).toList());
        assertThat(rejectionsOf(id)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"ahead,3500", "stamps_end,0"})
    void aSteadyOffsetShowsInTheApiAndTheMetrics(String finding, int seconds) throws Exception {
        await().atMost(Child.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .pollInSameThread()
                .ignoreExceptions()
                .untilAsserted(() -> {
                    kcat(
                            finding,
                            // With fields left out, a first step would wait for them until it ends.
                            Stream.of(
                                    "{'timestamp':'%s','wind_speed':5,'wind_direction':null,'wind_gust':null,'power_kw':null,'period_seconds':600}"
                                            .formatted(Instant.now().plusSeconds(Math.max(0, seconds - 600)))));
                    JsonNode sensor = web.json("/api/sensors/" + finding);
                    assertThat(sensor.path("clock").asText()).isEqualTo(finding);
                    assertThat(sensor.path("clock_offset_seconds").asDouble())
                            .isCloseTo(Math.max(600, seconds), within(30.0));
                });
        assertThat(web.metric("windsift_clock_offset_sensors{clock=\"" + finding + "\"}"))
                .isOne();
    }

    @Test
    void aSensorThatMovesToAnotherPartitionLosesNothing() throws Exception {
        for (int partition = 0; partition < 2; partition++) {
            try (Child kcat = kcatFor("moved", "-p", partition)) {
                kcat.input(clean().subList(35 * partition, 35 * partition + 35).stream()
                                .map(row -> row.json("moved", "").replace('\'', '"'))
                                .collect(Collectors.joining("\n")))
                        .succeed();
            }
            awaitForecasts("moved", 35 * partition + 35);
        }
        assertEqualsBacktest("moved", clean(), STEPS);
    }

    @Test
    void replayReportsWhatIsLateAndWithWarmGivesItToTheLiveSensorUntilThatIsForgotten() throws Exception {
        kcat("live", clean().subList(60, 65).stream().map(row -> row.json("live", "")));
        assertThat(awaitForecasts("live", 5))
                .extracting(WindForecast::getStatus)
                .containsOnly(ForecastStatus.WARMING_UP);
        Path history = fileOf("live", clean().subList(50, 60));
        Run late = Run.of("replay", history, farm.flags);
        assertThat(late.err()).contains("10 rejected as late", "--warm");
        late.refused(1, "took 0");

        assertThat(Run.of("replay", fileOf("live", clean().subList(0, 62)), "--warm", "--wait", "1m", farm.flags)
                        .ok()
                        .err())
                .contains("took 62")
                .doesNotContain("rejected");
        kcat("live", clean().subList(65, STEPS).stream().map(row -> row.json("live", "")));
        List<WindForecast> forecasts = awaitForecasts("live", 10).subList(5, 10);
        assertThat(forecasts).extracting(WindForecast::getStatus).containsOnly(ForecastStatus.GOOD);
        assertThat(Run.withoutOutcomes(Farm.csvOf(forecasts)))
                .isEqualTo(Run.backtestFrom(65, List.of(fileOf("live", clean())), MODEL));

        Run.of("forget", "live", "never-seen", "--wait", "1m", farm.flags).refused(1, "no sensor called never-seen");
        await().atMost(Child.PATIENCE).until(() -> web.get("/api/sensors/live").statusCode() == 404);
        kcat("live", Stream.of(clean().get(0).json("live", "")));
        assertThat(awaitForecasts("live", 11).get(10).getStatus()).isEqualTo(ForecastStatus.WARMING_UP);
    }
}
