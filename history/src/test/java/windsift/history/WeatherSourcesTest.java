package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How files tell their sources and heights apart. */
class WeatherSourcesTest {
    @TempDir
    Path folder;

    /** A file with a run of one value at each of some hours. */
    private Path runs(String name, double speed, int... hours) throws IOException {
        return Files.writeString(
                folder.resolve(name + ".csv"),
                IntStream.of(hours)
                        .mapToObj(
                                hour -> Instant.EPOCH.plusSeconds(1_700_000_000L + 3600L * hour) + ",6," + speed + "\n")
                        .collect(Collectors.joining("", "issued,lead_hours,wind_speed\n", "")));
    }

    /** Each value's speed, direction and source. */
    private static List<String> winds(List<Path> files, String... flags) throws IOException {
        return WeatherResult.of(files, Set.of("a"), flags).rows().stream()
                .map(row -> row.split(" ", 4)[3])
                .toList();
    }

    private List<String> winds(String headings, String rows, String... flags) throws IOException {
        String text = "issued,valid," + headings + ("|" + rows).replace("|", "\n2024-03-13T06:00Z,2024-03-13T07:00Z,");
        return winds(List.of(Files.writeString(folder.resolve("w.csv"), text)), flags);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            source,height,wind_speed       # ICON,80 m,3|gfs,10,2 # 3.00 NaN icon at 80 m; 2.00 NaN gfs at 10 m
            Model,Member,wind_speed        # ens,1,3|ens,2,4      # 3.00 NaN ens/1; 4.00 NaN ens/2
            level,wind_speed               # 10,3|100,4           # 4.00 NaN unnamed at 100 m; 3.00 NaN unnamed at 10 m
            provider,ws10,wd10,ws100,wd100 # x,1,10,2,100         # 2.00 100 x at 100 m; 1.00 10 x at 10 m
            10u,10v,100u,100v,ws100        # 0,-1,3,4,6           # 6.00 217 unnamed at 100 m; 1.00 0 unnamed at 10 m
            wind_speed_gfs,wind_speed_icon,wind_direction_gfs,wind_direction_icon # 1,2,10,20 # 1.00 10 gfs; 2.00 20 icon
            wind_speed_80m_icon_eu,wind_speed_80m_gfs,wind_direction_80m_gfs,wind_direction_80m_icon_eu # 1,2,10,20 # 2.00 10 gfs at 80 m; 1.00 20 icon_eu at 80 m
            """)
    void everySourceAndHeightIsRead(String headings, String rows, String expected) throws IOException {
        assertThat(winds(headings, rows)).containsExactly(expected.split("; ", -1));
    }

    @Test
    void aWantedHeightKeepsTheNearestOfEachSource() throws IOException {
        assertThat(winds("source,height,wind_speed", "x,10,1|x,80,2|x,120,3|y,10,4", "height", "130"))
                .containsExactly("3.00 NaN x at 120 m", "4.00 NaN y at 10 m");
    }

    @Test
    void modelsUnderAnUnknownHeadingStopTheReaderUntilThatIsNamed() throws IOException {
        assertThatThrownBy(() -> winds("feed,wind_speed", "x,1|y,2")).hasMessageContaining("--weather-source-column");
        assertThat(winds("feed,wind_speed", "x,1|y,2", "source-column", "feed"))
                .containsExactly("1.00 NaN x", "2.00 NaN y");
    }

    @Test
    void aSeventeenthSourceIsRefused() {
        assertThatThrownBy(() -> winds(
                        "member,wind_speed",
                        IntStream.range(0, 17).mapToObj(i -> i + ",5").collect(Collectors.joining("|"))))
                .hasMessageContaining("a has over 16 sources and heights");
    }

    @Test
    void filesThatTakeTurnsOrDisagreeAreDifferentSourcesAlsoMonthByMonth() throws IOException {
        assertThat(winds(List.of(
                        runs("gfs-1", 1, 0, 12, 24),
                        runs("gfs-2", 1, 36, 48),
                        runs("icon-1", 2, 6, 18, 30),
                        runs("icon-2", 2, 48, 54),
                        runs("icon-3", 2, 70))))
                .hasSize(11)
                .containsOnly("1.00 NaN gfs-1", "2.00 NaN icon-1");
    }

    @Test
    void filesThatFollowRepeatOrFillEachOtherAreOneSource() throws IOException {
        assertThat(winds(List.of(runs("may", 1, 0, 12, 48, 60), runs("june", 1, 48, 60, 72), runs("gap", 1, 24, 36))))
                .hasSize(7)
                .containsOnly("1.00 NaN");
    }
}
