package windsift.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class AxisTest {
    private final Random random = new Random(1);

    @Test
    void theLowestPanelHasAScaleWhateverItsValues() {
        for (int i = 0; i < 2000; i++) {
            double low = 10 * random.nextGaussian();
            var axis = new Axis(low, low + Math.pow(10, 5 * random.nextDouble() - 3), 100, 8);
            assertThat(axis.ticks(20, false).values())
                    .as(axis.toString())
                    .hasSizeBetween(2, 6)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void soHasEverySpanOfTime() {
        for (int i = 0; i < 2000; i++) {
            double start = 1.7e9 * random.nextDouble();
            var axis = new Axis(start, start + Math.pow(10, 1 + 8 * random.nextDouble()), 0, 656);
            assertThat(axis.ticks(95, true).values())
                    .as(axis.toString())
                    .hasSizeBetween(2, 8)
                    .doesNotHaveDuplicates();
        }
    }
}
