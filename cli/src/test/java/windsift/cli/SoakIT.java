package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import windsift.forecast.Settings;

/**
 * Random faults against two instances with weather runs, a farm, and {@link FaultyClocks}. Each strikes while its victim is forecasting and more is owed. In the
 * end every row must be the backtest's. {@code tools/soak} runs this with more faults, and other seeds.
 */
@Tag("long")
class SoakIT {
    private static final int FAULTS = Integer.getInteger("soak.faults", 10);
    private static final long SEED = Long.getLong("soak.seed", 1);
    // Many trials make each step slow enough for a fault to find work in hand.
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "300", "--horizon", "4");
    private static final int STEPS_A_PART = 70;
    private static final int MOST_PARTS_A_FAULT = 4;
    private static final int LEAST_OWED = 60;
    private static final int TIME_COLUMN = 1;

    enum Fault {
        KILL,
        FREEZE,
        LOST_DISK,
        BROKER_CRASH
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Random random = new Random(SEED);
    private final Child[] instances = new Child[2];
    private LocalBroker broker;
    private Farm farm;
    private Park park;
    private Path farms;
    private final FaultyClocks clocks = new FaultyClocks(
            Settings.defaults()
                    .with("window", "48")
                    .with("modes", "3")
                    .with("trials", "300")
                    .with("horizon", "4"),
            SEED);
    private int stepsSent;
    private long forecastsDue;

    @Test
    void everyRowIsTheBacktestsWhateverStrikes() throws Exception {
        park = Park.write(
                Files.createDirectory(folder.resolve("park")), STEPS_A_PART * MOST_PARTS_A_FAULT * (FAULTS + 1));
        try (var local = new LocalBroker(folder);
                Farm application = local.application(
                        "partitions", "4",
                        "log.level", "info",
                        // A wait that ends by the clock is the one thing that may differ from a backtest.
                        "farm.wait", "1h",
                        // An instance that has lost its disk then gets its share of the work back at once.
                        "acceptable.recovery.lag", "100000000")) {
            broker = local;
            farm = application;
            farm.isLeftOut = FaultyClocks::has;
            // The live feed's records have the Kafka timestamps of their steps, which are long ago.
            farm.cluster.ensureTopic(farm.cluster.readingsTopic(), 4, Map.of("retention.ms", "-1"));
            farms = Files.write(
                    folder.resolve("all-farms.csv"),
                    Run.words(Files.readAllLines(park.farms()), FaultyClocks.rowsOfFarmsFile()));
            start(0);
            start(1);
            int count = 0;
            for (Fault fault : faults()) {
                int victim = random.nextInt(instances.length);
                // From shorter than a session to longer than a transaction may take.
                Duration freeze = Duration.ofMillis(1000 + random.nextInt(20_000));
                long owed = awaitWorkInFlight(victim, random.nextInt(200));
                System.out.printf(
                        "Fault %d of %d: %s, with instance %d at work and %d forecasts owed%n",
                        ++count, FAULTS, fault, victim, owed);
                strike(fault, victim, freeze);
            }
            compareWithBacktest();
        }
    }

    /** About as many of each kind, in a random order. */
    private List<Fault> faults() {
        List<Fault> faults = new ArrayList<>(IntStream.range(0, FAULTS)
                .mapToObj(i -> Fault.values()[i % Fault.values().length])
                .toList());
        Collections.shuffle(faults, random);
        return faults;
    }

    private void start(int instance) throws IOException {
        instances[instance] = farm.start("state-" + instance, MODEL, "--farms", farms);
    }

    private void strike(Fault fault, int victim, Duration freeze) throws IOException, InterruptedException {
        switch (fault) {
            case FREEZE -> instances[victim].freezeFor(freeze);
            case KILL, LOST_DISK -> {
                instances[victim].close();
                if (fault == Fault.LOST_DISK) {
                    Utils.delete(folder.resolve("state-" + victim).toFile());
                }
                start(victim);
            }
            case BROKER_CRASH -> {
                broker.kill();
                broker.start();
            }
        }
    }

    /** Sends more history until an instance is seen to forecast while enough is still owed. Returns how much that is. */
    private long awaitWorkInFlight(int victim, int delayMillis) throws Exception {
        for (Child instance : instances) {
            Web web = Web.of(instance, "");
            await().atMost(Child.PATIENCE).untilAsserted(() -> {
                assertThat(instance.isAlive()).as(instance::output).isTrue();
                assertThat(web.statusOf("/health/ready")).as(instance::output).isEqualTo(200);
                assertThat(web.metric("windsift_sensors") > 0 || stepsSent == 0)
                        .as(instance::output)
                        .isTrue();
            });
        }
        Web web = Web.of(instances[victim], "");
        for (Instant end = Instant.now().plus(Child.PATIENCE); Instant.now().isBefore(end); ) {
            if (owed() < LEAST_OWED) {
                sendNextPart();
            }
            double steps = web.metric("windsift_step_seconds_count");
            Thread.sleep(50L + delayMillis);
            long owed = owed();
            if (owed >= LEAST_OWED && web.metric("windsift_step_seconds_count") > steps) {
                return owed;
            }
        }
        throw new AssertionError("No progress with " + owed() + " forecasts owed. The logs end in thread dumps: "
                + instances[0].dumpThreads() + " " + instances[1].dumpThreads());
    }

    private long owed() {
        return forecastsDue + clocks.forecasts.size() - farm.forecasts().size();
    }

    private void sendNextPart() throws IOException {
        Park part = part(stepsSent, stepsSent + STEPS_A_PART);
        Run.of("replay", part.arguments(), "--wait", "0s", farm.flags).ok();
        clocks.send(farm.cluster, stepsSent, stepsSent + STEPS_A_PART);
        stepsSent += STEPS_A_PART;
        forecastsDue += Files.readAllLines(part.history()).stream()
                .skip(1)
                .filter(row -> !row.split(",", -1)[TIME_COLUMN + 1].isEmpty())
                .count();
    }

    /** The readings of some steps, and the runs that are new to them. A run that is issued just as a step ends serves that step. */
    private Park part(int from, int until) throws IOException {
        return park.keeping(
                reading -> Run.isWithin(reading[TIME_COLUMN], from, until),
                run -> Run.isWithin(run[TIME_COLUMN], from == 0 ? 0 : from + 1, until + 1));
    }

    private void compareWithBacktest() throws Exception {
        Path out = folder.resolve("out.csv");
        Path powerOut = folder.resolve("power.csv");
        Run.of("backtest", part(0, stepsSent).arguments(), MODEL, "--out", out, "--power-out", powerOut)
                .ok();
        List<String> rows = Run.withoutOutcomes(Files.readString(out));
        List<String> powerRows = Run.withoutOutcomes(Files.readString(powerOut));
        farm.awaitForecasts((int) forecastsDue + clocks.forecasts.size());
        farm.assertPowersAre(powerRows);
        farm.assertForecastsAre(rows, instances);
        assertThat(farm.forecasts()).anyMatch(it -> it.getWeatherIssued() != null && it.getNeighbours() > 0);
        System.out.printf(
                "After %d faults of seed %d and %d steps, all %d rows of speed and %d of power are the backtest's.%n",
                FAULTS, SEED, stepsSent, rows.size(), powerRows.size());
        compareFaultyClocks();
    }

    private void compareFaultyClocks() {
        assertThat(clocks.totals)
                .extracting(total -> total.getId() + " " + total.getCutoff())
                .hasSize(2 * stepsSent)
                .doesNotHaveDuplicates();
        Rows.assertSame(ofFaultyClocks(farm.powers()), ofFaultyClocks(clocks.totals));
        Rows.assertSame(ofFaultyClocks(farm.forecasts()), ofFaultyClocks(clocks.forecasts));
        Rows.assertSame(ofFaultyClocks(farm.rejections()), ofFaultyClocks(clocks.rejections));
        System.out.printf(
                "Under the clock faults %s, all %d forecasts and %d totals are the core's.%n",
                clocks.counts, clocks.forecasts.size(), clocks.totals.size());
    }

    private static List<String> ofFaultyClocks(List<?> records) {
        return records.stream()
                .map(String::valueOf)
                .filter(FaultyClocks::has)
                .sorted()
                .toList();
    }
}
