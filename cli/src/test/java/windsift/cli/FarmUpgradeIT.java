package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Continues a whole installation of format 2: a {@link Park}, stopped while its last steps wait for one member, and while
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

    private void runRelease() throws Exception {
        Files.move(Park.write(folder, STEPS).runs(), park().runs());
        Park stored = park().keeping(FarmUpgradeIT::isStored, run -> true);
        try (Child broker = installation.startBroker(Release.FORMAT_2)) {
            try (Farm farm = application();
                    Child replay = Child.released(Release.FORMAT_2, folder, "replay", stored.arguments(), farm.flags)) {
                replay.succeed();
                Child forecaster = farm.startReleased(Release.FORMAT_2, "state", "--farms", stored.farms());
                Web web = Web.of(forecaster, "");
                long steps = Files.readAllLines(stored.history()).size() - 1L;
                await().atMost(Child.PATIENCE)
                        .until(() -> web.metric("windsift_step_seconds_count")
                                                + web.metric("windsift_retraining_seconds_count")
                                        == steps
                                && web.metric("windsift_lag_records") == 0);
                forecaster.terminate().succeed();
            }
            broker.terminate().succeed();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "none"})
    void itGoesOnNearlyAsTheBacktestFromItsLocalStateOrFromItsChangelogs(String stateFolder) throws Exception {
        installation = new Installation(folder);
        installation.unpack(Release.FORMAT_2, this::runRelease);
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

            // One member's outage lasts until the end, so the last steps go by the clock.
            Child forecaster = farm.start(stateFolder, "--farms", park().farms(), "--set", "farm.wait=1s");

            farm.assertPowersAre(Run.withoutOutcomes(Files.readString(powerOut)));
            farm.assertForecastsAre(
                    Run.withoutOutcomes(Files.readString(out)).stream()
                            .filter(FarmUpgradeIT::isOwed)
                            .toList(),
                    forecaster);
            assertThat(forecaster.output()).doesNotContain("Rebuilding", "WARN");
        }
    }
}
