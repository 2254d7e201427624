package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemovalsTest {
    @Test
    void aSensorThatIsForgottenOrExpiresIsNamedAndAnUnknownOneIsNot(@TempDir Path folder) {
        try (var rig = new Rig(folder, "sensor.expiry", "1d")) {
            rig.send("forgotten", 0, 5);
            rig.send("silent", 0, 5);
            rig.forget("forgotten");
            rig.forget("unknown");
            rig.pass(Duration.ofSeconds(5));
            assertThat(rig.removals.readKeyValuesToMap())
                    .containsOnlyKeys("forgotten")
                    .doesNotContainValue(null);

            rig.pass(Duration.ofDays(2));
            assertThat(rig.removals.readKeyValuesToMap()).containsOnlyKeys("silent");
        }
    }
}
