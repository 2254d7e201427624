package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindReading;
import windsift.cluster.Follower;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.history.Track;
import windsift.wire.PlainJson;

class StreamIT {
    @TempDir
    static Path brokerFolder;

    @AutoClose
    static TestKafka kafka;

    @TempDir
    Path folder;

    @BeforeAll
    static void startKafka() throws IOException {
        kafka = new TestKafka(brokerFolder);
    }

    private Farm farm(String... settings) {
        return new Farm(folder, kafka.bootstrap, kafka.registry.url(), settings);
    }

    @Test
    void replayRunAndTailGiveTheBacktestsForecastsAcrossARestart() throws Exception {
        List<Path> files = List.of(Run.history(folder, "north", 400), Run.history(folder, "south", 400));
        Path expected = folder.resolve("backtest.csv");
        Run.of("backtest", files, Run.SMALL, "--out", expected).ok();
        try (Farm farm = farm()) {
            Run.of(
                            "replay",
                            files.get(0),
                            Run.history(Files.createDirectory(folder.resolve("part")), "south", 250),
                            farm.flags)
                    .ok();
            Child first = farm.start("state", Run.SMALL);
            farm.awaitForecasts(378 + 228);
            assertThat(first.terminate().succeed()).contains("Stopping after 608 readings, 606 forecasts.");

            Run.of("run", "--state-dir", folder, "--step", "1h", farm.flags)
                    .refused(2, "step=10m, not 1h", "Nothing was changed");
            Run.of("run", "--state-dir", folder, farm.flags, "--set", "partitions=3")
                    .refused(2, "partitions=2, not 3");

            List<String> south = Files.readAllLines(files.get(1));
            Files.write(
                    files.get(1),
                    Stream.concat(south.stream().limit(1), south.stream().skip(1 + 229))
                            .toList());
            Run.of("replay", files.get(1), farm.flags).ok();
            farm.assertForecastsAre(expected, farm.start("state", Run.SMALL));
            Run tail = Run.of("tail", "--from-beginning", "--format", "csv", "--idle-exit", "3s", farm.flags)
                    .ok();
            assertThat(Run.withoutOutcomes(tail.out())).isEqualTo(Run.withoutOutcomes(Files.readString(expected)));
        }
    }

    @Test
    @Tag("long")
    void aBacklogWithoutKeysOrFromAnotherPartitionerLosesNothing() throws Exception {
        List<Path> files = List.of(Run.history(folder, "keyless", 300), Run.history(folder, "keyed", 300));
        Path expected = folder.resolve("backtest.csv");
        Run.of("backtest", files, Run.SMALL, "--out", expected).ok();
        try (Farm farm = farm("forecast.format", "json");
                var producer = farm.cluster.producer(new StringSerializer());
                History history = new History(files, ReadOptions.NONE, note -> {}, line -> {})) {
            farm.cluster.ensureTopic(farm.cluster.readingsTopic(), 5, Map.of());
            var random = new Random(1);
            for (Track track : history.tracks()) {
                boolean keyed = track.sensorId().equals("keyed");
                for (WindReading reading : track) {
                    producer.send(new ProducerRecord<>(
                                    farm.cluster.readingsTopic(),
                                    keyed ? 4 : random.nextInt(5),
                                    keyed ? "keyed" : null,
                                    PlainJson.write(reading)))
                            .get();
                }
            }
            farm.assertForecastsAre(expected, farm.start("state", Run.SMALL));
        }
    }

    @Test
    @Tag("long")
    void aLoneReadingIsForecastWithoutTheNextEvenBehindAnAbortedTransaction() throws Exception {
        try (Farm farm = farm("producer.transactional.id", "sensor");
                var producer = farm.cluster.producer(new StringSerializer())) {
            String topic = farm.cluster.readingsTopic();
            farm.cluster.ensureTopic(topic);
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(topic, 0, "m", "never committed"))
                    .get();
            producer.abortTransaction();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(
                            topic,
                            1,
                            "m",
                            "{\"sensor_id\":\"m\",\"timestamp\":\"2024-03-01T00:00:00Z\",\"wind_speed\":7}"))
                    .get();
            producer.send(new ProducerRecord<>(topic, 1, "m", "7 m/s")).get();
            producer.commitTransaction();
            int transactional = farm.flags.indexOf("producer.transactional.id=sensor");
            farm.flags.subList(transactional - 1, transactional + 1).clear();

            farm.start("state");
            farm.awaitForecasts(1);
            assertThat(Run.of("tail", "--from-beginning", "--idle-exit", "2s", farm.flags)
                            .ok()
                            .out())
                    .contains("warming up", "+4h  7.0");
            assertThat(Run.of("tail", "--rejected", "--from-beginning", "--idle-exit", "2s", farm.flags)
                            .ok()
                            .out())
                    .contains("unreadable at 1:1", "7 m/s");
        }
    }

    @Test
    void stateOfANewerFormatStopsTheStart() throws Exception {
        try (Farm farm = farm("application.id", "newer");
                var producer = farm.cluster.producer(new StringSerializer())) {
            producer.send(new ProducerRecord<>("newer-layout", "layout", "{\"format\":99}"))
                    .get();
            Run.of("run", "--state-dir", folder, farm.flags).refused(2, "format 99", "newer release");
        }
    }

    @Test
    @Tag("long")
    void whatCannotBeReachedIsNamedInOneLine() throws IOException {
        String nowhere = "127.0.0.1:" + TestKafka.freePort();
        Run.of("run", "--bootstrap-server", nowhere).refused(1, "Kafka broker at " + nowhere, "cannot be reached");
        Run.of("run", "--bootstrap-server", kafka.bootstrap, "--schema-registry", "http://" + nowhere)
                .refused(1, "Schema Registry at http://" + nowhere);
        String taken = String.valueOf(URI.create(kafka.registry.url()).getPort());
        Run.of("broker", "--data-dir", folder, "--kafka-port", taken).refused(1, "Port " + taken, "--kafka-port");
        Run.of("demo", "--registry-port", taken).refused(1, "Port " + taken, "--registry-port");
    }

    @Test
    void replayFailsUnlessTheBrokerTakesEveryRecord() throws IOException {
        try (Farm farm = farm()) {
            // A broker refuses a record that is larger than its topic allows.
            farm.cluster.ensureTopic(farm.cluster.readingsTopic(), 1, Map.of("max.message.bytes", "20"));
            Run.of("replay", Run.history(folder, "m", 1), farm.flags).refused(1, "acknowledged only 0 of 1");
        }
    }

    @Test
    @Tag("long")
    void loadReportsEveryReadingForecastDespiteItsFaults() throws Exception {
        try (Farm farm = farm()) {
            farm.start("state", Run.SMALL).awaitOutput("Forecasting");
            assertThat(Run.of("load", "--sensors", 20, "--steps", 5, "--warm-up", 2, "--faults", 0.5, farm.flags)
                            .ok()
                            .out())
                    .contains("100 readings", "100 forecasts", "steps/s", "p99");
            assertThat(farm.forecasts()).hasSize(140);
            Run.of("load", "--step", "1h", farm.flags).refused(1, "same --step");
        }
    }

    @Test
    @Tag("long")
    void aPacedReplayFromStandardInputEndsWithTheLastFinishedStepAndLeavesOutAWildRow() throws Exception {
        Instant start = Instant.now();
        try (Farm farm = farm();
                Child replay = Child.windsift(folder, "replay", "-", "--speed", 6000, "--end-now", farm.flags)) {
            assertThat(replay.input(Files.readString(Run.history(folder, "m", 5)) + "2106-02-06T06:28:16Z,6.0,0\n")
                            .succeed())
                    .contains("left out 1 row", "2106-02-06", "No forecaster is running");
            try (var readings = new Follower(farm.cluster, farm.cluster.readingsTopic(), true)) {
                List<Instant> times = new ArrayList<>();
                for (BooleanSupplier end = readings.presentEnd(); !end.getAsBoolean(); ) {
                    readings.records()
                            .forEach(record -> times.add(farm.cluster
                                    .records()
                                    .readings()
                                    .deserializer()
                                    .deserialize("", record.value())
                                    .getTimestamp()));
                }
                assertThat(times).hasSize(5).isSorted();
                assertThat(times.get(4))
                        .isBetween(start.minusSeconds(1200), Instant.now().minusSeconds(600));
            }
        }
    }

    @Test
    @Tag("long")
    void daysOfAZoneAreForecastLiveAsInTheBacktestAcrossAClockChange() throws Exception {
        List<Object> history =
                List.of(Path.of("src/test/resources/awkward/daily-local.csv"), "--zone", "Europe/London");
        Path expected = folder.resolve("backtest.csv");
        Run.of("backtest", history, Run.SMALL, "--out", expected).ok();
        try (Farm farm = farm()) {
            Run.of("replay", history, farm.flags).ok();
            farm.assertForecastsAre(expected, farm.start("state", Run.SMALL, "--step", "1d@Europe/London"));
            assertThat(farm.forecasts()).hasSize(8);
        }
    }

    @Test
    @Tag("long")
    void aSensorWhoseKeyHasShownUpInSeveralPartitionsIsKeptInOrderThroughABacklog() throws Exception {
        try (Farm farm = farm();
                var producer = farm.cluster.producer(new StringSerializer())) {
            Path expected = folder.resolve("backtest.csv");
            Path file = Run.history(folder, "m", 80);
            Run.of("backtest", file, Run.SMALL, "--out", expected).ok();
            Child first = farm.start("state", Run.SMALL).awaitOutput("Forecasting");
            try (History history = new History(List.of(file), ReadOptions.NONE, note -> {}, line -> {})) {
                int sent = 0;
                for (WindReading reading : history.tracks().get(0)) {
                    producer.send(new ProducerRecord<>(
                                    farm.cluster.readingsTopic(), sent++ % 2, "m", PlainJson.write(reading)))
                            .get();
                    if (sent <= 2) {
                        farm.awaitForecasts(sent);
                    }
                    if (sent == 2) {
                        first.terminate().succeed();
                    }
                }
            }
            farm.assertForecastsAre(expected, farm.start("state", Run.SMALL));
        }
    }
}
