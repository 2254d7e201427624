package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file that cannot be read without asking is refused, and the flag that the refusal names then gives the right reading. */
class RemediesTest {
    @TempDir
    Path folder;

    /** A case is a file with ~ for its line ends, the flags that lead to the refusal, the remedy, and the last reading's time, speed and direction. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
time,ws 10m,ws 80m~2024-03-01 00:00,5,7 | | --speed-column 3 | 2024-03-01T00:00:00Z,7,
time,a,b~2024-03-01 00:00,5,7 | | --speed-column b | 2024-03-01T00:00:00Z,7,
time,wind_speed~01/02/2024 00:00,5 | | --date-order mdy | 2024-01-02T00:00:00Z,5,
time,wind_speed~13/02/2024 00:00,5~02/14/2024 00:00,6 | | --date-order mdy | 2024-02-14T00:00:00Z,6,
local time,wind_speed~2024-03-01 00:00,5 | | --zone +01:00 | 2024-02-29T23:00:00Z,5,
Time zone: Plant time~time,wind_speed~2024-03-01 00:00,5 | | --zone +01:00 | 2024-02-29T23:00:00Z,5,
time,wind_speed~2024-03-01 00:00 CST,5 | | --zone America/Chicago | 2024-03-01T06:00:00Z,5,
time,time zone,wind_speed~2024-03-01 00:00,IST,5 | | --zone +05:30 | 2024-02-29T18:30:00Z,5,
time,wind_speed~Dec 31 23:00,5~Jan 1 00:00,6 | | --year 2023 | 2024-01-01T00:00:00Z,6,
Day,Time,wind_speed~1,00:00,5~32,00:10,6 | --time-column Day,Time | --year 2023 | 2023-02-01T00:10:00Z,6,
a,b,c,wind_speed~2024,61,130,5 | | --time-column a,b,c | 2024-03-01T01:30:00Z,5,
date,n,wind_speed~2024-03-01,1,5~2024-03-01,2,6~2024-03-01,3,7~2024-03-01,4,8 | | --time-column date,n | 2024-03-01T04:00:00Z,8,
date,n,wind_speed~2024-03-01,a,5~2024-03-01,b,6~2024-03-01,c,7~2024-03-01,d,8 | | --sensor-column n | 2024-03-01T00:00:00Z,8,
date,n,wind_speed~2024-03-01,a,5~2024-03-01,b,6~2024-03-01,c,7~2024-03-01,d,8 | | --keep-first | 2024-03-01T00:00:00Z,5,
Units: mph~Wind speed in knots~time,wind_speed~2024-03-01 00:00,5 | | --unit m/s | 2024-03-01T00:00:00Z,5,
time,parameter,value~2024-03-01 00:00,wind_speed,5~2024-03-01 00:00,temperature,9 | | --sensor-column 2 --only wind_speed | 2024-03-01T00:00:00Z,5,
time,wind_speed,wind_direction~2024-03-01 00:00,5,N~2024-03-01 01:00,5,O | | --direction-language es | 2024-03-01T01:00:00Z,5,270
""")
    void theRemedyWorks(String text, String flags, String remedy, String last) throws IOException {
        Path file = Files.writeString(folder.resolve("mast.csv"), text.replace('~', '\n') + "\n");
        List<String> given = flags == null ? List.of() : List.of(flags.split(" ", -1));
        List<String> answer = List.of(remedy.split(" ", -1));

        Run.of("convert", file, given).refused(2, answer.get(0));

        assertThat(Run.of("convert", file, given, answer).ok().out().strip()).endsWith(last);
    }
}
