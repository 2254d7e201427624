package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindAlert;
import windsift.cluster.Follower;
import windsift.output.AlertJoin;
import windsift.wire.AlertRecords;

/** Alerts on a real broker. */
@Tag("long")
class AlertStreamIT {
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "200", "--horizon", "6", "--set", "checkpoint=16");
    private static final int STEPS = 300;

    @TempDir
    Path folder;

    private Path rules(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), AlertBacktestTest.HEADER + rows);
    }

    private static List<WindAlert> published(Farm farm) {
        List<WindAlert> found = new ArrayList<>();
        try (var follower = new Follower(farm.cluster, farm.cluster.alertsTopic(), true)) {
            for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); ) {
                follower.decoded(farm.cluster.records().alerts().deserializer(), Assertions::fail)
                        .forEach(it -> found.add(it.value()));
            }
        }
        return found;
    }

    private static List<String> changesIn(List<String> rows) {
        Map<String, String> states = new HashMap<>();
        return rows.stream()
                .filter(row -> {
                    String[] cells = row.split(",", -1);
                    return !cells[4].equals(states.put(cells[0] + "," + cells[1], cells[4]));
                })
                .map(row -> row.substring(0, row.lastIndexOf(',')))
                .toList();
    }

    @Test
    void underRandomKillsEachChangeComesOnceAsInTheBacktestAndTheRulesCanBeChanged() throws Exception {
        Park park = Park.write(folder, STEPS);
        Path rules = rules("rules.csv", "crane,,gust,above,13,1h,0.3\nramp,park,power,falls,800/30m,1h,0.3\n");
        Run.of("backtest", park.arguments(), MODEL, "--alerts", rules, "--alerts-out", folder.resolve("alerts.csv"))
                .ok();
        List<String> rows = Files.readAllLines(folder.resolve("alerts.csv"));
        List<String> expected = changesIn(rows.subList(1, rows.size()));
        assertThat(expected).hasSizeGreaterThan(20).anyMatch(row -> row.matches("park,ramp,.*raised"));

        try (var kafka = new TestKafka(folder);
                var farm = new Farm(folder, kafka.bootstrap, kafka.registry.url(), "partitions", "4")) {
            List<Object> flags = List.of(MODEL, "--farms", park.farms(), "--alerts", rules);
            Child[] instances = farm.startTwo(flags);
            Run.of("replay", park.arguments(), "--wait", "0s", farm.flags).ok();
            farm.killAtRandom(instances, flags, STEPS / 2);
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(published(farm))
                            .map(alert -> new AlertJoin.Row(alert, null).csv().replaceFirst(",\n$", ""))
                            .containsExactlyInAnyOrderElementsOf(expected));

            Run.of("alerts", rules("typo.csv", "crane,park-9,gust,above,13,1h,0.3"), farm.flags)
                    .refused(2, "line 2", "park-9");
            Run.of("alerts", rules("far.csv", "crane,park-1,gust,above,13,2h,0.3"), farm.flags)
                    .refused(2, "line 2", "6 steps");
            assertThat(Run.of("alerts", rules("next.csv", "calm,park-1,speed,below,50,1h,0.3"), farm.flags)
                            .ok()
                            .out())
                    .contains("Ends: crane for all", "Begins: calm for park-1");
            instances[0].close();
            Web web = Web.of(farm.start("state0", flags).awaitOutput("Forecasting"), "");
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(web.json("/api/alerts").path("alerts"))
                            .map(it -> it.path("rule").asText() + " "
                                    + it.path("state").asText())
                            .containsExactly("calm unknown"));
            assertThat(published(farm))
                    .filteredOn(it -> String.valueOf(it.getReason()).contains("withdrawn"))
                    .map(AlertRecords::keyOf)
                    .doesNotHaveDuplicates()
                    .contains("park\0ramp", "park-1\0crane");
        }
    }

    @Test
    void theDemoWritesTheBacktestsRows() throws Exception {
        List<Object> shared = List.of(
                Run.history(folder, "mast", 300),
                Run.SMALL,
                "--alerts",
                rules("rules.csv", "wind,,speed,above,8,30m,0.3"));
        try (Child demo = Child.windsift(folder, "demo", shared, "--exit", "--alerts-out", "demo.csv")) {
            Run.of("backtest", shared, "--alerts-out", folder.resolve("backtest.csv"))
                    .ok();
            demo.succeed();
        }
        assertThat(folder.resolve("demo.csv")).hasSameTextualContentAs(folder.resolve("backtest.csv"));
    }
}
