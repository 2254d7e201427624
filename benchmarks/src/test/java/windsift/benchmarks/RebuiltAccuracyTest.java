package windsift.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class RebuiltAccuracyTest {
    private static Path data() {
        String root = System.getenv("WINDSIFT_DATA");
        assumeTrue(root != null, "WINDSIFT_DATA names no folder of measured data");
        return Path.of(root);
    }

    @Test
    void atWeatherSitesAnotherModelAndHorizonCostUnderOnePercentOfRmse() throws IOException {
        assertThat(RebuiltAccuracy.atWeatherSites(data()).values())
                .hasSize(3)
                .allMatch(ratio -> Math.abs(ratio - 1) < 0.01);
    }

    @Test
    void inAFarmWithAYearTheyDoToo() throws IOException {
        assertThat(RebuiltAccuracy.inFarm(data(), 3).values()).hasSize(3).allMatch(ratio -> Math.abs(ratio - 1) < 0.01);
    }
}
