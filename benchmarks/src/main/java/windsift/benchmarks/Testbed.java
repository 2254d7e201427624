package windsift.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.cluster.RunPublisher;
import windsift.feed.LoadTest;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.weather.Run;
import windsift.wire.RecordMapper;
import windsift.wire.Records;

/** A broker in a process of its own, and a simulated fleet whose forecaster is started from some build. */
final class Testbed implements AutoCloseable {
    static final Path THIS_BUILD = Path.of(".");
    /** After so many steps a sensor's state has its full size. */
    static final int WARM_STEPS = 3300;
    /** Every sensor has one checkpoint in so many steps. */
    static final int CHECKPOINT_STEPS =
            new SettingValues(Map.of(), IllegalStateException::new).get(SettingTable.CHECKPOINT);

    private static final String APPLICATION = "windsift";
    private static final String TEMPLATE = "template";
    private static final String SENSOR_PREFIX = "s";

    private final Path build;
    private final int sensors;
    private final UnaryOperator<WindReading> completion;
    private final Path folder = Files.createTempDirectory(Path.of("benchmarks/target"), "fleet");
    private final Command broker;
    private final Map<String, String> addresses;
    private final Cluster cluster;
    private Instant time = Feed.START;
    private WeatherFeed weather = new WeatherFeed(0);

    Testbed(Path build, int sensors) throws IOException, InterruptedException {
        this(build, sensors, UnaryOperator.identity());
    }

    /** One whose readings pass through a function before they are sent. */
    Testbed(Path build, int sensors, UnaryOperator<WindReading> completion) throws IOException, InterruptedException {
        this.completion = completion;
        this.build = build;
        this.sensors = sensors;
        broker = new Command(
                build,
                "-Xmx1g",
                folder.resolve("broker.log"),
                List.of(
                        "broker",
                        "--data-dir",
                        folder.resolve("data").toString(),
                        "--kafka-port",
                        "0",
                        "--registry-port",
                        "0"));
        Matcher ready = broker.await("ready at (\\S+) and the Schema Registry at (\\S+),");
        addresses = Map.of(Cluster.BOOTSTRAP, ready.group(1), Records.REGISTRY_URL, ready.group(2));
        cluster = new Cluster(addresses);
    }

    /** Lets each sensor get the runs of so many sources before its readings. */
    void addWeather(int sources) {
        weather = new WeatherFeed(sources);
    }

    Cluster cluster() {
        return cluster;
    }

    /**
     * Gives every sensor the state of so many steps. To age a thousand would take hours, so one is aged under another
     * application, and its changelogs are copied under every id.
     */
    void warm(int steps, List<String> flags) throws IOException, InterruptedException {
        Map<String, String> settings = new HashMap<>(addresses);
        settings.putAll(Map.of(
                "application.id",
                TEMPLATE,
                "readings.topic",
                TEMPLATE + ".readings",
                "weather.topic",
                TEMPLATE + ".weather",
                "forecasts.topic",
                TEMPLATE + ".forecasts"));

        if (steps > WARM_STEPS) {
            // The real model is rebuilt from these, which is much quicker than forecasting them all.
            try (Command unused = start(TEMPLATE, settings, List.of("--model", "persistence", "--horizon", "1"))) {
                send(new Cluster(settings), 1, steps - WARM_STEPS, Pace.FULL_SPEED);
            }
        }
        // Otherwise every copy would start by learning the same steps since its checkpoint again.
        settings.put("checkpoint", "1");

        try (Command unused = start(TEMPLATE, settings, flags)) {
            send(new Cluster(settings), 1, Math.min(steps, WARM_STEPS), Pace.FULL_SPEED);
        }
        new Changelogs(cluster, TEMPLATE)
                .copy(
                        SENSOR_PREFIX + 0,
                        APPLICATION,
                        IntStream.range(0, sensors)
                                .mapToObj(i -> SENSOR_PREFIX + i)
                                .toList());
    }

    /** Starts a forecaster with a heap of 512 MB, unless JAVA_OPTS says otherwise, and waits until it is ready. */
    Command startForecaster(String stateFolder, List<String> flags) throws IOException, InterruptedException {
        return start(stateFolder, addresses, flags);
    }

    /** How readings are sent. A round is one reading from each sensor. */
    enum Pace {
        /** As fast as they are forecast. */
        FULL_SPEED,
        /** A round at once, when the last has been forecast, so that no transaction holds two steps of a sensor. */
        BURSTS,
        /** Twenty a second, for half a minute at most. */
        TRICKLE
    }

    /** Sends rounds of readings, and waits for their forecasts. */
    LoadTest.Report send(int rounds, Pace pace) {
        return send(cluster, sensors, rounds, pace);
    }

    /** Sends rounds of readings to only the first sensors. The others then have a gap, so this comes last. */
    LoadTest.Report sendToFirst(int count, int rounds) {
        return send(cluster, count, rounds, Pace.FULL_SPEED);
    }

    /** Writes a file that puts the sensors into farms of one size. */
    Path writeFarms(int size) throws IOException {
        return Files.writeString(
                folder.resolve("farms.csv"),
                IntStream.range(0, sensors)
                        .mapToObj(i -> "farm" + i / size + "," + SENSOR_PREFIX + i + "\n")
                        .collect(Collectors.joining("", "farm_id,sensor_id\n", "")));
    }

    Changelogs changelogs() {
        return new Changelogs(cluster, APPLICATION);
    }

    @Override
    public void close() throws IOException {
        broker.close();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
    }

    private LoadTest.Report send(Cluster to, int fleet, int rounds, Pace pace) {
        var plan = new LoadTest.Plan(
                SENSOR_PREFIX,
                fleet,
                time,
                Feed.STEP,
                rounds,
                pace == Pace.TRICKLE ? 20 : Double.POSITIVE_INFINITY,
                pace == Pace.BURSTS,
                0,
                pace == Pace.TRICKLE ? Duration.ofSeconds(30) : Duration.ofDays(1));
        List<Run> runs =
                weather.between(time, time.plus(Feed.STEP.multipliedBy(rounds))).toList();
        if (!runs.isEmpty()) {
            try (var publisher = new RunPublisher(to)) {
                IntStream.range(0, fleet)
                        .forEach(i ->
                                runs.forEach(run -> publisher.send(RecordMapper.toRecord(SENSOR_PREFIX + i, run))));
                publisher.flush();
            }
        }
        time = time.plus(Feed.STEP.multipliedBy(rounds));
        LoadTest.Report report = new LoadTest(to, plan, completion).run(done -> {});
        if (report.forecasts() != report.sent()) {
            throw new IllegalStateException(
                    "Only " + report.forecasts() + " of " + report.sent() + " steps were forecast");
        }
        return report;
    }

    private Command start(String stateFolder, Map<String, String> settings, List<String> flags)
            throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of(
                "run",
                "--http-port",
                "0",
                "--state-dir",
                folder.resolve(stateFolder).toString()));
        settings.forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));
        arguments.addAll(flags);
        var forecaster = new Command(
                build,
                "-Xmx512m " + System.getenv().getOrDefault("JAVA_OPTS", ""),
                folder.resolve("run.log"),
                arguments);
        forecaster.await("Forecasting");
        return forecaster;
    }
}
