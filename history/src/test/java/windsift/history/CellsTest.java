package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CellsTest {
    @Test
    void aNumberOfAnyLengthIsTheNearestDouble() {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(18))
                    .toPlainString();
            assertThat(Cells.number(text)).as(text).isEqualTo(Double.parseDouble(text));
            assertThat(Cells.number(text.replace('.', ','))).as(text).isEqualTo(Double.parseDouble(text));
        }
    }

    @Test
    void whatOnlyLooksLikeOneIsNoNumber() {
        assertThat(List.of("", ".", "1.2.3", "1,2.3", "1 2", "5d")).allMatch(cell -> Double.isNaN(Cells.number(cell)));
    }
}
