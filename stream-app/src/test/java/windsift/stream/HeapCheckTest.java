package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import windsift.forecast.Settings;
import windsift.plant.Farms;

class HeapCheckTest {
    private static final Farms LARGEST = new Farms(
            IntStream.range(0, Farms.MOST_MEMBERS).boxed().collect(Collectors.toMap(i -> "t" + i, i -> "big")),
            Map.of());

    /** What Java reports for -Xmx1g under its serial collector. */
    private static final long GIGABYTE = 989L << 20;

    @Test
    void theLargestFarmIsTakenInAGigabyteAtTheDefaultHorizon() {
        assertThatCode(() -> HeapCheck.require(Settings.defaults(), LARGEST, GIGABYTE, 35))
                .doesNotThrowAnyException();
    }

    @Test
    void atTheLongestHorizonItIsRefusedWithASizeThatIsThenTaken() {
        Settings far = Settings.defaults().with("horizon", "432");
        String message = catchThrowable(() -> HeapCheck.require(far, LARGEST, GIGABYTE, 35))
                .getMessage();
        assertThat(message).startsWith("The farm big, with 500 members and a horizon of 432 steps, needs a heap of ");

        long advised = Long.parseLong(message.replaceAll(".*-Xmx(\\d+)m.*", "$1")) << 20;
        assertThatCode(() -> HeapCheck.require(far, LARGEST, advised, 35)).doesNotThrowAnyException();
    }
}
