package windsift.step;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepRangesTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void noStepIsForgottenAndNoneIsAddedWhileThereIsRoom(long seed) {
        var random = new Random(seed);
        var ranges = new StepRanges(new long[StepRanges.LENGTH]);
        Set<Long> added = new TreeSet<>();
        for (int count = 1; count < 200; count++) {
            long from = random.nextLong(-1000, 1000);
            long until = from + random.nextInt(9);
            ranges.add(from, until);
            LongStream.range(from, until).forEach(added::add);

            assertThat(added).allMatch(ranges::contains);
            if (2 * count <= StepRanges.LENGTH) {
                assertThat(LongStream.range(-1100, 1100).filter(ranges::contains))
                        .hasSameSizeAs(added);
            }
        }
    }
}
