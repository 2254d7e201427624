package windsift.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepCalendarTest {
    @ParameterizedTest
    @CsvSource({
        "1d@Europe/London, 2023-03-26T00:00:00Z, 2023-03-26T23:00:00Z",
        "7d@monday, 2023-03-20T00:00:00Z, 2023-03-27T00:00:00Z",
        "7d, 2023-03-23T00:00:00Z, 2023-03-30T00:00:00Z",
        "7d@sunday@+09:00, 2023-03-25T15:00:00Z, 2023-04-01T15:00:00Z",
        "10d@2023-03-21, 2023-03-21T00:00:00Z, 2023-03-31T00:00:00Z",
        "1mo@Europe/Berlin, 2023-02-28T23:00:00Z, 2023-03-31T22:00:00Z"
    })
    void aStepBeginsWhereItsCalendarSays(String text, Instant start, Instant next) {
        StepLength step = StepLength.parse(text);
        long index = step.indexOf(Instant.parse("2023-03-26T12:00:00Z"));
        assertThat(List.of(step.startOf(index), step.startOf(index + 1))).containsExactly(start, next);
        assertThat(StepLength.parse(step.toString())).isEqualTo(step);
    }

    @Test
    void utcIsTheCalendarOfAPlainStep() {
        assertThat(StepLength.parse("1d@UTC"))
                .isEqualTo(StepLength.parse("1d"))
                .isNotEqualTo(StepLength.parse("1d@+01:00"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1h@UTC", "1d@monday", "1d@Nowhere", "1d@"})
    void aCalendarThatCannotApplyIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> StepLength.parse(text));
    }
}
