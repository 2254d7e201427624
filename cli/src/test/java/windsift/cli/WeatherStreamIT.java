package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WeatherRun;
import windsift.avro.WeatherValue;
import windsift.avro.WindForecast;
import windsift.avro.WindReading;
import windsift.cluster.RunPublisher;
import windsift.feed.Publisher;
import windsift.history.WeatherFile;
import windsift.history.WeatherOptions;
import windsift.wire.PlainJson;
import windsift.wire.RecordMapper;
import windsift.wire.Records;

/** Weather runs on a real broker. Whenever they are sent, the forecasts are the backtest's. */
@Tag("long")
class WeatherStreamIT {
    private static final List<String> SENSORS = List.of("north", "south", "east");
    // Many trials make each step slow enough for a kill to find work in hand.
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "300", "--horizon", "8");
    private static final int STEPS = 420;

    @TempDir
    static Path shared;

    @AutoClose
    static TestKafka kafka;

    private static final List<Path> files = new ArrayList<>();
    private static Path runs;
    private static Path expected;

    @TempDir
    Path folder;

    @BeforeAll
    static void prepare() throws IOException {
        kafka = new TestKafka(shared);
        for (String id : SENSORS) {
            files.add(Run.history(shared, id, STEPS));
        }
        runs = Run.weather(shared, SENSORS, STEPS);
        expected = shared.resolve("expected.csv");
        Run.of("backtest", files, MODEL, "--weather", runs, "--out", expected).ok();
    }

    private Farm farm() {
        return new Farm(folder, kafka.bootstrap, kafka.registry.url(), "weather.topic", "weather" + UUID.randomUUID());
    }

    @Test
    void runsThatWereSentAfterAllReadingsAreUsedAlsoAcrossAKillAndALostStateDirectory() throws Exception {
        try (Farm farm = farm()) {
            Run.of("replay", files, farm.flags).ok();
            sendAsJsonWithoutKeys(farm);
            Child first = farm.start("state", MODEL);
            farm.awaitForecasts(150);
            first.close();
            assertThat(farm.forecasts())
                    .as("committed when the kill struck")
                    .hasSizeLessThan(SENSORS.size() * (STEPS - 22));

            farm.assertForecastsAre(expected, farm.start("empty", MODEL));
        }
    }

    private static void sendAsJsonWithoutKeys(Farm farm) throws IOException {
        String topic = farm.cluster.weatherTopic().orElseThrow();
        farm.cluster.ensureTopic(topic, 5, Map.of());
        try (var file = new WeatherFile(
                        List.of(runs), Set.copyOf(SENSORS), WeatherOptions.NONE, note -> {}, line -> {});
                var json = farm.cluster.producer(new StringSerializer())) {
            var random = new Random(1);
            for (String id : SENSORS) {
                file.runsOf(id).forEach(run -> {
                    var unused = json.send(new ProducerRecord<>(
                            topic, random.nextInt(5), null, PlainJson.write(RecordMapper.toRecord(id, run))));
                });
            }
        }
    }

    @Test
    void aRunningForecasterBlendsAReplayAndTheReleasedSchemaReadsItsForecasts() throws Exception {
        try (Farm farm = farm()) {
            Child forecaster = farm.start("state", MODEL).awaitOutput("Forecasting");
            Run.of("replay", files, "--weather", runs, "--wait", "0s", farm.flags)
                    .ok();

            farm.awaitForecasts(1);
            assertThat(Web.of(forecaster, "").metric("windsift_weather_age_seconds"))
                    .isPositive();
            farm.assertForecastsAre(expected, forecaster);

            Schema released = new Schema.Parser().parse(Records.class.getResourceAsStream("versions/forecast-2.avsc"));
            WindForecast last = farm.forecasts().get(farm.forecasts().size() - 1);
            byte[] framed =
                    farm.cluster.records().forecasts().serializer().serialize(farm.cluster.forecastsTopic(), last);
            GenericRecord read = new GenericDatumReader<GenericRecord>(WindForecast.getClassSchema(), released)
                    .read(null, DecoderFactory.get().binaryDecoder(framed, 5, framed.length - 5, null));
            assertThat(last.getWeatherIssued()).isEqualTo(Run.timeOf(396));
            assertThat(((GenericRecord) ((List<?>) read.get("horizons")).get(7)).get("speed"))
                    .isEqualTo(last.getHorizons().get(7).getSpeed());
        }
    }

    @Test
    void aRunThatIsSentJustBeforeAReadingIsUsedForIt() throws Exception {
        try (Farm farm = farm();
                var weather = new RunPublisher(farm.cluster);
                var readings = new Publisher(farm.cluster)) {
            farm.start("state", "--model", "light").awaitOutput("Forecasting");
            for (int step = 0; step < 8; step++) {
                Instant time = Run.timeOf(step);
                weather.send(new WeatherRun(
                        "mast", time, List.of(new WeatherValue(time.plusSeconds(600), 5.0 + step, null)), null, null));
                weather.flush();
                readings.send(new WindReading("mast", time, 7.0 + step % 2, null, 600.0, null, null, null));
                farm.awaitForecasts(step + 1);
            }

            assertThat(farm.forecasts())
                    .allMatch(forecast -> forecast.getCutoff().equals(forecast.getWeatherIssued()));
        }
    }
}
