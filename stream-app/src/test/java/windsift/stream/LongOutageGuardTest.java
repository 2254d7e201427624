package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongOutageGuardTest {

    private final List<String> done = new ArrayList<>();
    private final LongOutageGuard guard = new LongOutageGuard(
            () -> done.add("pause"),
            () -> done.add("resume"),
            cause -> done.add("stop"),
            silence -> silence.toDays() > 20);

    private static boolean noAnswer() {
        throw new TimeoutException();
    }

    @Test
    void aShortOutageChangesNothing() {
        guard.check(LongOutageGuard.LONG.minusSeconds(1), LongOutageGuardTest::noAnswer);
        assertThat(done).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false,8,resume", "true,8,stop", "false,30,stop"})
    void afterALongOneTheWorkGoesOnOnlyIfTheOffsetsAreThereAndTheStateIsNotOutdated(
            boolean areLost, int days, String outcome) {
        assertThatThrownBy(() -> guard.check(LongOutageGuard.LONG, LongOutageGuardTest::noAnswer))
                .isInstanceOf(TimeoutException.class);
        guard.check(LongOutageGuard.LONG.plusDays(days), () -> areLost);
        assertThat(done).containsExactly("pause", outcome);
    }
}
