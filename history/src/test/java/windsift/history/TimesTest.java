package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
    @TempDir
    Path folder;

    private List<String> read(String text, String... flags) throws IOException {
        return ReadResult.of(List.of(Files.writeString(folder.resolve("m.csv"), text.replace('~', '\n'))), flags)
                .rows();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
Year,DOY,Hour,wind_speed~2024,61,13.5,5 | 2024-03-01T13:30:00Z
Year,DOY,MST,wind_speed~2024,61,130,5 | 2024-03-01T08:30:00Z
year,month,day,hour,minute,wind_speed~2024.0,3.0,1.0,2.0,10.0,5 | 2024-03-01T02:10:00Z
Date;Time;wind_speed~2024-03-01;9.30;5 | 2024-03-01T09:30:00Z
Date (MM/DD/YYYY),wind_speed~03/01/2024,5 | 2024-03-01T00:00:00Z
time,wind_speed~2024/3/1 下午 1:00,5 | 2024-03-01T13:00:00Z
time,wind_speed~1 juillet 2024 1:00 p.m.,5 | 2024-07-01T13:00:00Z
time,wind_speed~2024-03-01 00:00 PST,5 | 2024-03-01T08:00:00Z
time,tz_cd,wind_speed~2024-07-01 00:00,EDT,5 | 2024-07-01T04:00:00Z
Zeitzone: Europe/Berlin~time,wind_speed~2024-07-01 00:00,5 | 2024-06-30T22:00:00Z
Time zone: India Standard Time (UTC+05:30)~time,wind_speed~2024-07-01 06:00,5 | 2024-07-01T00:30:00Z
All times are in UTC-3~time,wind_speed~2024-07-01 00:00,5 | 2024-07-01T03:00:00Z
0,Town,NA,-5,44.4,-73.2,41,"Version 3"~time,wind_speed~2024-07-01 00:00,5 | 2024-07-01T05:00:00Z
            Offset from UTC = -420 min~time,wind_speed~2024-07-01 00:00,5 | 2024-07-01T07:00:00Z
""")
    void whatAFileSaysOfItsTimeIsObeyed(String text, String time) throws IOException {
        assertThat(read(text)).containsExactly("m " + time + " 5.0 null");
    }

    /** Each row is a time on the clock and a speed. The speeds count up in the true order. */
    @ParameterizedTest
    @CsvSource({
        "01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6",
        "03:00=6 02:30=5 02:00=4 02:30=3 02:00=2 01:30=1",
        "01:30=1 02:00=2 02:00=4 02:30=3 02:30=5 03:00=6",
        "03:00=6 02:30=5 02:30=3 02:00=4 02:00=2 01:30=1",
        "01:30=1 02:30=2 02:00=3 02:30=4 03:00=5"
    })
    void theDoubledHourIsReadInAnyOrdinaryOrder(String rows) throws IOException {
        String text =
                "time,wind_speed" + (" " + rows).replace(" ", "~2023-10-29 ").replace('=', ',');
        assertThat(read(text, "zone", "Europe/Berlin").stream()
                        .map(row -> row.split(" ", -1)[2])
                        .toList())
                .hasSize(rows.split(" ", -1).length)
                .isSorted();
    }

    @Test
    void rowsBelowASitesPositionAreReadByNumber() throws IOException {
        assertThat(read(
                        "Town~37.70 105.92 2317 m~2016 32 2 1 0 10 5.0~2016 32 2 1 0 20 6.0",
                        "time-column",
                        "1,3,4,5,6",
                        "speed-column",
                        "7"))
                .containsExactly("m 2016-02-01T00:10:00Z 5.0 null", "m 2016-02-01T00:20:00Z 6.0 null");
    }
}
