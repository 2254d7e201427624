package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.output.ForecastCsv;
import windsift.output.Issue;
import windsift.wire.PublishedForecasts;
import windsift.wire.Records;

/** One application on a broker, with topics of its own, and a read_committed consumer of its forecasts. */
final class Farm implements AutoCloseable {
    final String name = "farm" + UUID.randomUUID();
    final Cluster cluster;
    final List<String> flags = new ArrayList<>();

    /** Rows and rejections that the assertions against a backtest pass over. */
    Predicate<String> isLeftOut = text -> false;

    BiConsumer<List<String>, List<String>> comparison = Rows::assertSame;

    private final Path folder;
    private final Follower follower;
    private final List<WindForecast> seen = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    Farm(Path folder, String bootstrap, String registry, String... more) {
        this.folder = folder;
        var settings = new HashMap<>(Map.of(
                Cluster.BOOTSTRAP,
                bootstrap,
                Records.REGISTRY_URL,
                registry,
                "application.id",
                name,
                "partitions",
                "2",
                "readings.topic",
                name + ".readings",
                "forecasts.topic",
                name + ".forecasts",
                "rejected.topic",
                name + ".rejected",
                "session.timeout.ms",
                "6000",
                "transaction.timeout.ms",
                "15000"));
        for (int i = 0; i < more.length; i += 2) {
            settings.put(more[i], more[i + 1]);
        }
        settings.forEach((key, value) -> flags.addAll(List.of("--set", key + "=" + value)));
        cluster = new Cluster(settings);
        follower = new Follower(cluster, cluster.forecastsTopic(), true);
    }

    Child start(String stateDirectory, Object... arguments) throws IOException {
        return adopt(Child.windsift(folder, runArguments(stateDirectory), Run.words(arguments)));
    }

    Child[] startTwo(List<Object> arguments) throws IOException {
        return new Child[] {
            start("state0", arguments).awaitOutput("Forecasting"),
            start("state1", arguments).awaitOutput("Forecasting")
        };
    }

    /** Four times, about so many forecasts apart, kills one of {@link #startTwo two} and starts it again, with its state or without. */
    void killAtRandom(Child[] instances, List<Object> arguments, int forecastsApart) throws IOException {
        var random = new Random(1);
        for (int kill = 0; kill < 4; kill++) {
            awaitForecasts(kill * forecastsApart + random.nextInt(forecastsApart));
            int which = random.nextInt(2);
            instances[which].close();
            instances[which] = start(random.nextBoolean() ? "state" + which : "empty" + kill, arguments);
        }
    }

    Child startReleased(Release release, String stateDirectory, Object... arguments)
            throws IOException, InterruptedException {
        return adopt(Child.released(release, folder, runArguments(stateDirectory), Run.words(arguments)));
    }

    private List<String> runArguments(String stateDirectory) {
        return Run.words("run", "--http-port", 0, "--state-dir", stateDirectory, flags);
    }

    private Child adopt(Child child) {
        children.add(child);
        return child;
    }

    /** Forgets the forecasts that are committed so far, so that the other methods see only later ones. */
    void forgetForecasts() {
        forecasts().clear();
    }

    /** All that is committed so far. */
    List<WindForecast> forecasts() {
        BooleanSupplier end = follower.presentEnd();
        do {
            seen.addAll(follower.forecasts(complaint -> {
                throw new AssertionError(complaint);
            }));
        } while (!end.getAsBoolean());
        return seen;
    }

    void awaitForecasts(int count) {
        await().atMost(Child.PATIENCE)
                .pollInSameThread()
                .untilAsserted(
                        () -> assertThat(forecasts().size()).as(this::logs).isGreaterThanOrEqualTo(count));
    }

    /** Asserts exactly one forecast a sensor and step, equal to those in a backtest's file. */
    void assertForecastsAre(Path backtest, Child... stopFirst) throws IOException, InterruptedException {
        assertForecastsAre(Run.withoutOutcomes(Files.readString(backtest)), stopFirst);
    }

    /** The same for some of such a file's rows, {@link Run#withoutOutcomes without their outcomes}. */
    void assertForecastsAre(List<String> expected, Child... stopFirst) throws InterruptedException {
        awaitForecasts((int) expected.stream()
                .map(row -> row.replaceFirst("^([^,]*,[^,]*).*", "$1"))
                .distinct()
                .count());
        for (Child child : stopFirst) {
            child.terminate().succeed();
        }
        comparison.accept(
                Run.withoutOutcomes(csvOf(forecasts())).stream()
                        .filter(isLeftOut.negate())
                        .toList(),
                expected.stream().sorted().toList());
        assertThat(rejections()).filteredOn(isLeftOut.negate()).isEmpty();
    }

    /** Asserts that {@code tail --power} prints exactly these rows of a backtest, once as many are committed. */
    void assertPowersAre(List<String> expected) {
        await().atMost(Child.PATIENCE)
                .until(() -> powers().stream()
                                .filter(it -> !isLeftOut.test(it.getId().toString()))
                                .mapToInt(it -> it.getHorizons().size())
                                .sum()
                        >= expected.size());
        Run tail = Run.of("tail", "--power", "--from-beginning", "--format", "csv", "--idle-exit", "3s", flags);
        comparison.accept(
                Run.withoutOutcomes(tail.ok().out()).stream()
                        .filter(isLeftOut.negate())
                        .toList(),
                expected);
    }

    static String csvOf(List<WindForecast> forecasts) {
        return forecasts.stream()
                .map(PublishedForecasts::of)
                .map(forecast -> ForecastCsv.fitting(forecast, null).rows(Issue.open(forecast)))
                .collect(Collectors.joining());
    }

    private String logs() {
        return children.stream().map(Child::output).collect(Collectors.joining("\n"));
    }

    @Override
    public void close() {
        children.forEach(Child::close);
        follower.close();
    }

    /** The forecasts of farms and meters that are committed so far. */
    List<WindPowerForecast> powers() {
        List<WindPowerForecast> found = new ArrayList<>();
        try (var power = new Follower(cluster, cluster.powerTopic().orElseThrow(), true)) {
            for (BooleanSupplier end = power.presentEnd(); !end.getAsBoolean(); ) {
                found.addAll(power.powerForecasts(complaint -> {
                    throw new AssertionError(complaint);
                }));
            }
        }
        return found;
    }

    /** The reason and key of each committed rejection, as {@code "late mast-1"}. */
    List<String> rejections() {
        List<String> found = new ArrayList<>();
        try (var rejected = new Follower(cluster, cluster.rejectedTopic(), true)) {
            for (BooleanSupplier end = rejected.presentEnd(); !end.getAsBoolean(); ) {
                rejected.records()
                        .forEach(record -> found.add(new String(
                                        record.headers()
                                                .lastHeader("windsift.reason")
                                                .value(),
                                        UTF_8)
                                + " " + (record.key() == null ? "" : new String(record.key(), UTF_8))));
            }
        }
        return found;
    }
}
