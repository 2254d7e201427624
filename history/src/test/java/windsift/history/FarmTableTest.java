package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.plant.Farms;

class FarmTableTest {
    @TempDir
    Path folder;

    private Farms read(String text) throws IOException {
        return FarmTable.read(Files.writeString(folder.resolve("farms.csv"), text.replace("|", "\r\n")))
                .last();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "farm_id,sensor_id|north,b|north,a|south,c",
                "\uFEFFTurbine;Hub height;Wind farm|a;80,5;north||b;80;north|# retired|c;90;south|a;80,5;north"
            })
    void theColumnsAreFoundByTheirHeadings(String text) throws IOException {
        Farms farms = read(text);

        assertThat(farms.ids()).containsExactly("north", "south");
        assertThat(farms.membersOf("north")).containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
north,a|north,b                          # has no header with farm_id and sensor_id
farm_id,sensor_id                        # has no farm below its header
farm_id,sensor_id|north,a|south,a        # line 3: a is already in the farm north
farm_id,sensor_id|north,a|North,b        # line 3: the farm North is spelled north above
            farm_id,sensor_id|north                  # line 2: its sensor_id
farm_id,sensor_id|north,all|all,north    # the farm all is its own member
""")
    void aFaultNamesTheFileAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(HistoryException.class)
                .hasMessageContaining("farms.csv: " + message);
    }
}
