package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.history.LimitTable;
import windsift.history.ReadOptions;

/** Limits, setpoints, a grid meter, a portfolio and a change of members on a real broker. */
@Tag("long")
class PlantStreamIT {
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "200", "--horizon", "4", "--set", "checkpoint=16");
    private static final int STEPS = 360;

    /** One is revised, one is reported afterwards, one comes while its turbine is silent, one is on a farm and one on the portfolio. */
    private static final String LIMITS =
            "sensor_id,issued,from,to,max_kw,kind|n1,@20,@60,@120,0|n1,@70,@100,@120,|s1,@200,@130,@190,1000,available|north,@90,@210,@250,2500|all,@230,@270,@300,3000|n2,@315,@310,@335,0";

    @TempDir
    Path folder;

    private static double delivered(String id, int step, double kilowatts) {
        if (id.equals("n2") && step >= 310 && step < 335) {
            return Double.NaN;
        }
        return id.equals("n1") && step >= 60 && step < 100
                ? 0
                : id.equals("s1") && step >= 130 && step < 190 ? kilowatts / 2 : kilowatts;
    }

    @Test
    void underRandomKillsTheStreamEqualsTheBacktestAndGivesItsLimitsBack() throws Exception {
        var estate = new Estate(folder, STEPS, PlantStreamIT::delivered);
        Path readings = estate.readings("north");
        List<String> lines = Files.readAllLines(readings);
        Files.write(
                readings,
                lines.stream()
                        .map(line -> line
                                + (line.startsWith("sensor_id")
                                        ? ",power_limit_kw"
                                        : line.startsWith("n3") ? ",1900" : ","))
                        .toList());
        Path limits = estate.file("limits.csv", LIMITS);
        Path before = estate.file("before.csv", Estate.FARMS);
        Path after = estate.file(
                "after.csv", Estate.FARMS.replace("north,n4", "south,n4").replace("south,s2,2000", ",s2,1950"));
        Run.of(
                        "backtest",
                        readings,
                        MODEL,
                        "--limits",
                        limits,
                        "--farms",
                        estate.file("both.csv", Estate.FARMS + "|south,n4,2000,@150|,s2,1950,@150"),
                        "--out",
                        folder.resolve("out.csv"),
                        "--power-out",
                        folder.resolve("power.csv"))
                .ok();

        try (var kafka = new TestKafka(folder);
                var farm = new Farm(
                        folder,
                        kafka.bootstrap,
                        kafka.registry.url(),
                        "partitions",
                        "4",
                        "limits.topic",
                        "limits" + UUID.randomUUID(),
                        "power.topic",
                        "power" + UUID.randomUUID())) {
            List<Object> flags = List.of(MODEL, "--farms", before);
            Child[] instances = farm.startTwo(flags);
            assertThat(Run.of("farms", estate.file("bad.csv", Estate.FARMS + "|north,all"), farm.flags)
                            .exit())
                    .isEqualTo(2);
            assertThat(Run.of("farms", after, "--from", Run.timeOf(150), farm.flags)
                            .ok()
                            .out()
                            .lines())
                    .map(line -> line.replace("From " + Run.timeOf(150) + ", ", ""))
                    .containsExactly(
                            "n4 moves from north to south.", "s2 leaves south.", "s2 has 1950 kW, and had 2000 kW.");
            Run.of("replay", readings, "--limits", limits, "--wait", "0s", farm.flags)
                    .ok();

            farm.killAtRandom(instances, flags, STEPS / 2);

            farm.assertForecastsAre(folder.resolve("out.csv"));
            farm.assertPowersAre(Run.withoutOutcomes(Files.readString(folder.resolve("power.csv"))));
            assertThat(Run.of("farms", after, farm.flags).ok().err()).contains("Nothing changes");
            assertThat(Run.of("farms", estate.file("mw.csv", Estate.FARMS.replace(",2000", ",2")), farm.flags)
                            .err())
                    .contains("cannot be 2 kW");
            Web web = Web.of(instances[0].awaitOutput("Forecasting"), "");
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(web.json("/api/farms/all")
                                    .at("/forecast/capacity_kw")
                                    .asInt())
                            .isEqualTo(10_000));
            assertThat(Run.of(
                                    "export",
                                    "n1",
                                    "n2",
                                    "n3",
                                    "s1",
                                    "north",
                                    "--limits-out",
                                    folder.resolve("back.csv"),
                                    farm.flags)
                            .ok()
                            .out())
                    .contains(",1900\n");
            assertThat(LimitTable.read(folder.resolve("back.csv"), ReadOptions.NONE, note -> {}))
                    .isEqualTo(LimitTable.read(limits, ReadOptions.NONE, note -> {}));
        }
    }
}
