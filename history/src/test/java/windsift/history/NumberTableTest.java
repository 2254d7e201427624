package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NumberTableTest {
    @TempDir
    Path folder;

    @Test
    void numbersAreReadAsTheyStand() throws IOException {
        assertThat(read("A title\nKey;Value\n1,5;2\n3;4,25\n")).isEqualTo(Map.of(1.5, 2.0, 3.0, 4.25));
    }

    @Test
    void aRowThatIsUnclearIsRefusedByItsLine() {
        assertThatThrownBy(() -> read("key\tvalue\n1\t1,500\n"))
                .hasMessageContaining("line 2 does not give key and value");
        assertThatThrownBy(() -> read("key,value\n1,2\n1,3\n")).hasMessageContaining("line 3 repeats a key");
    }

    private Map<Double, Double> read(String text) throws IOException {
        return NumberTable.read(Files.writeString(folder.resolve("table.csv"), text), "key", "value");
    }
}
