package windsift.history;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTableTest {
    @TempDir
    Path folder;

    private List<Site> read(String text) throws IOException {
        return SiteTable.read(Files.writeString(folder.resolve("sites.csv"), text));
    }

    @Test
    void aSiteWithoutAHeightStandsAtTenMetres() throws IOException {
        assertThat(read("sensor_id,latitude,longitude,height\nT1,48.45,5.58,99\nmast,-9,-99,\n\nbuoy,0,180\n"))
                .containsExactly(
                        new Site("T1", 48.45, 5.58, 99), new Site("mast", -9, -99, 10), new Site("buoy", 0, 180, 10));
        assertThat(read("sensor_id,latitude,longitude\nmast,1,2")).containsExactly(new Site("mast", 1, 2, 10));
    }

    @Test
    void aSpreadsheetsExportIsReadByItsColumnNames() throws IOException {
        String export = "Our turbines\r\nLon;Lat;Owner;Hub height (m);ID\r\n5,58;48,45;Us;80,5;Éole 1\r\n";

        assertThat(SiteTable.read(Files.writeString(folder.resolve("export.csv"), export, UTF_16)))
                .containsExactly(new Site("Éole 1", 48.45, 5.58, 80.5));
    }

    @Test
    void aRepeatedRowCountsOnce() throws IOException {
        assertThat(read("sensor_id,latitude,longitude\na,1,2\na,1.0,2\n")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "b,91,2|its latitude '91' is not a number from -90 to 90",
                "b,1,181|its longitude '181'",
                "b,48N,2|its latitude '48N'",
                "b,1|its longitude ''",
                "b,1,2,0|its height in metres '0'",
                ",1,2|its sensor_id",
                "b,48,45,5,58|it has more cells than the header",
                "a,1,2,80|a already has another place or height"
            })
    void aBadRowIsRefusedWithItsFileAndLine(String row, String flaw) {
        assertThatThrownBy(() -> read("sensor_id,latitude,longitude,height\na,1,2\n" + row))
                .isInstanceOf(HistoryException.class)
                .hasMessageContaining("sites.csv: line 3: " + flaw);
    }

    @Test
    void aFileThatGivesNoClearSitesIsRefused() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
        assertThatThrownBy(() -> read("a,1,2\n")).hasMessageContaining("has no header");
        assertThatThrownBy(() -> read("sensor_id,latitude,longitude\n")).hasMessageContaining("has no site");
        assertThatThrownBy(() -> read("id,lat,lon,height_ft\na,1,2,260\n")).hasMessageContaining("give metres");
        assertThatThrownBy(() -> SiteTable.read(folder.resolve("absent.csv")))
                .hasMessageEndingWith("absent.csv: no such file.");
    }
}
