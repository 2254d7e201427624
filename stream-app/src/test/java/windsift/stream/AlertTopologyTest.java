package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.alert.Rule;
import windsift.alert.Rules;
import windsift.stream.store.FarmStore;

class AlertTopologyTest {
    @TempDir
    Path folder;

    private static Rules above(String id, int speed) {
        return new Rules(
                List.of(Rule.parse(List.of("wind", id, "speed", "above", String.valueOf(speed), "30m", "0.5"))));
    }

    private static List<String> changes(Rig rig) {
        return rig.alerts.readValuesToList().stream()
                .map(it -> it.getId() + " " + it.getState() + (it.getReason() == null ? "" : ": " + it.getReason()))
                .toList();
    }

    private static void send(Rig rig, int from, int until, double speed) {
        for (int step = from; step < until; step++) {
            rig.now = Rig.START.plusSeconds(600L * (step + 1));
            rig.send("mast", step, speed + 0.1 * (step % 4));
            rig.send("other", step, 5 + 0.1 * (step % 3));
        }
        rig.settle();
    }

    @Test
    void eachChangeIsPublishedOnceAndSilenceIsUnknownButLagIsNot() {
        try (var rig = new Rig(folder)) {
            rig.alertRules = above("mast", 9);
            send(rig, 0, 60, 5);
            assertThat(changes(rig)).containsExactly("mast clear");
            send(rig, 60, 70, 11);
            assertThat(changes(rig)).containsExactly("mast raised");

            rig.lag(Duration.ofHours(1));
            assertThat(changes(rig)).isEmpty();
            rig.pass(Duration.ofMinutes(1));
            rig.pass(Duration.ofMinutes(1));
            assertThat(changes(rig)).containsExactly("mast unknown: its forecast is overdue");

            send(rig, 77, 78, 11);
            rig.pass(Duration.ofMinutes(5));
            assertThat(changes(rig)).containsExactly("mast raised");
        }
    }

    @Test
    void anAlertEndsWithItsRuleOrItsId() {
        try (var rig = new Rig(folder)) {
            rig.alertRules = above("", 1);
            send(rig, 0, 5, 5);
            assertThat(changes(rig)).containsExactly("mast raised", "other raised");

            rig.alertRules = above("mast", 1);
            rig.settle();
            assertThat(changes(rig)).containsExactly("other unknown: its rule was withdrawn");

            rig.forget("mast");
            rig.pass(Duration.ofSeconds(5));
            assertThat(changes(rig)).containsExactly("mast unknown: it has no forecast any more");
            try (var left = rig.driver.getKeyValueStore(FarmStore.NAME).all()) {
                assertThat(left.hasNext()).isFalse();
            }
        }
    }
}
