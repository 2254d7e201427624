package windsift.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class LibraryExampleTest {
    @Test
    void itPrintsAForecastForEachReading() {
        PrintStream before = System.out;
        var printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            LibraryExample.main(new String[0]);
        } finally {
            System.setOut(before);
        }
        assertThat(printed.toString(UTF_8).lines())
                .hasSize(4)
                .first()
                .isEqualTo("2024-03-01T00:10:00Z 7.1 m/s, WARMING_UP");
    }
}
