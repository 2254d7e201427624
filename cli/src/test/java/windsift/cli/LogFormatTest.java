package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class LogFormatTest {
    private static final Instant TIME = Instant.parse("2024-03-01T00:00:00Z");

    @Test
    void aTextEntryHasATimeAndALevelAndNoMessageCanForgeAnother() {
        assertThat(LogFormat.TEXT.entry(TIME, "WARN", "windsift.stream.Metrics", "a\n2024 ERROR b\033[2J", null))
                .isEqualTo("2024-03-01T00:00:00.000Z WARN  a 2024 ERROR b?[2J");
        assertThat(LogFormat.TEXT.entry(TIME, "ERROR", "org.apache.kafka.Metadata", "a", "Failure\n\tat b"))
                .isEqualTo("2024-03-01T00:00:00.000Z ERROR Metadata: a\n\tFailure\n\tat b");
    }

    @Test
    void aJsonEntryIsOneLineWithItsStackTrace() {
        assertThat(LogFormat.JSON.entry(TIME, "ERROR", "windsift", "\"a\"", "b\nc"))
                .isEqualTo(
                        "{\"time\":\"2024-03-01T00:00:00.000Z\",\"level\":\"ERROR\",\"logger\":\"windsift\",\"message\":\"\\\"a\\\"\",\"stack_trace\":\"b\\nc\"}");
    }
}
