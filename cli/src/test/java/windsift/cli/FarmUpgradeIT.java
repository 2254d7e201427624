package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Continues a whole installation of format 2 or 3: a {@link Park}, stopped while its last steps wait for one member, and while
 * later weather runs wait for their steps.
 */
@Tag("long")
class FarmUpgradeIT {
    private static final int STEPS = 120;
    private static final int STORED_STEPS = 90;
    private static final int WAITING_STEPS = 5;
    private static final String SLOWEST = "park-3";

    @TempDir
    Path folder;

    private Installation installation;

    private static boolean isStored(String[] reading) {
        return Run.isWithin(reading[1], 0, STORED_STEPS - (reading[0].equals(SLOWEST) ? WAITING_STEPS : 0));
    }

    /** A row of a backtest whose forecast the release had yet to publish. */
    private static boolean isOwed(String row) {
        String[] cells = row.split(",", -1);
        boolean isOfFarm = cells[0].equals(Park.ID) || Park.MEMBERS.contains(cells[0]);
        return Run.isWithin(cells[1], STORED_STEPS - (isOfFarm ? WAITING_STEPS : 0), STEPS);
    }

    /** The saved farm has waited since it was written. */
    private Farm application() {
        return installation.application("farm.wait", "36500d");
    }

    private Park park() {
        return new Park(folder.resolve("park.csv"), folder.resolve("farms.csv"), folder.resolve("runs.csv"));
    }

    private void runRelease(Release release) throws Exception {
        Files.move(Park.write(folder, STEPS).runs(), park().runs());
        Park stored = park().keeping(FarmUpgradeIT::isStored, run -> true);
        try (Child broker = installation.startBroker(release)) {
            try (Farm farm = application();
                    Child replay = Child.released(release, folder, "replay", stored.arguments(), farm.flags)) {
                replay.succeed();
                Child forecaster = farm.startReleased(release, "state", "--farms", stored.farms());
                Web web = Web.of(forecaster, "");
                long steps = Files.readAllLines(stored.history()).size() - 1L;
                await().atMost(Child.PATIENCE)
                        .until(() -> web.metric("windsift_step_seconds_count")
                                                + web.metric("windsift_retraining_seconds_count")
                                        == steps
                                && web.metric("windsift_lag_records") == 0);
                await().atMost(Child.PATIENCE)
                        .until(() -> farm.powers().stream()
                                .anyMatch(total -> total.getId().toString().equals(Park.ID)
                                        && total.getCutoff().equals(Run.timeOf(STORED_STEPS - WAITING_STEPS - 1))));
                forecaster.terminate().succeed();
            }
            broker.terminate().succeed();
        }
    }

    @ParameterizedTest
    @CsvSource({"FORMAT_2,state,0", "FORMAT_2,none,0", "FORMAT_2,state,6", "FORMAT_3,state,0", "FORMAT_3,none,0"})
    void itGoesOnNearlyAsTheBacktestFromItsLocalStateOrItsChangelogsAndThroughRandomKills(
            Release release, String stateFolder, int kills) throws Exception {
        installation = new Installation(folder);
        installation.unpack(release, () -> runRelease(release));
        Path out = folder.resolve("out.txt");
        Path powerOut = folder.resolve("power.txt");
        Run.of("backtest", park().arguments(), "--out", out, "--power-out", powerOut)
                .ok();
        try (Child unused = installation.startBroker();
                Farm farm = application()) {
            farm.forgetForecasts();
            // The release learned the first steps with its own prior.
            farm.comparison = Rows::assertNear;
            Run.of(
                            "replay",
                            park().keeping(reading -> !isStored(reading), run -> true)
                                    .history(),
                            farm.flags)
                    .ok();

            killAtRandom(farm, kills);
            // One member's outage lasts until the end, so the last steps go by the clock.
            Child forecaster = farm.start(stateFolder, "--farms", park().farms(), "--set", "farm.wait=1s");

            farm.assertPowersAre(Run.withoutOutcomes(Files.readString(powerOut)));
            farm.assertForecastsAre(
                    Run.withoutOutcomes(Files.readString(out)).stream()
                            .filter(FarmUpgradeIT::isOwed)
                            .toList(),
                    forecaster);
            assertThat(forecaster.output()).doesNotContainPattern("cause: (?!revision)");
            if (kills == 0) {
                assertThat(forecaster.output()).doesNotContain("WARN");
            }
        }
    }

    /** The first kill strikes as the stores are opened, and the others ever later in the work on them. Some take the disk with them. */
    private void killAtRandom(Farm farm, int kills) throws Exception {
        var random = new Random(1);
        for (int kill = 0; kill < kills; kill++) {
            try (Child doomed = farm.start(kill % 3 == 2 ? "lost" + kill : "state", "--farms", park().farms())) {
                Web web = Web.of(doomed, "");
                if (kill > 0) {
                    await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_ready") == 1);
                }
                Thread.sleep(random.nextInt(400 * (kill + 1)));
            }
        }
    }
}
