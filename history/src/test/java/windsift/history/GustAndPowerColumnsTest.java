package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GustAndPowerColumnsTest {
    @TempDir
    Path folder;

    private final StringJoiner notes = new StringJoiner("\n");
    private List<String> speeds = List.of();
    private String gust;
    private String power;
    private boolean strict;

    /** Reads files, in which T stands for a time and | for a line's end, as "id speed gust power". */
    private List<String> read(String... texts) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String text : texts) {
            files.add(Files.writeString(
                    folder.resolve(files.size() + ".csv"),
                    text.replace("|T", "\n2024-03-01T00:00Z").replace("|U", "\n2024-03-01T00:10Z")));
        }
        var options = new ReadOptions(
                speeds,
                null,
                null,
                null,
                "t",
                Set.of(),
                null,
                null,
                null,
                strict,
                false,
                gust,
                power,
                ReadOptions.Hints.NONE);
        List<String> rows = new ArrayList<>();
        try (var history = new History(files, options, notes::add, line -> {})) {
            history.inTimeOrder()
                    .forEachRemaining(it -> rows.add(it.getSensorId() + " " + it.getWindSpeed() + " " + it.getWindGust()
                            + " " + it.getPowerKw()));
        }
        return rows;
    }

    @Test
    void theStandardNamesNeedNoFlagAndOtherNamesDo() throws IOException {
        assertThat(read("time,wind_speed,wind_gust,power_kw|T,7,9.5,-12")).containsExactly("t 7.0 9.5 -12.0");
        assertThat(read("time,wind_speed,Gust,P|T,7,9.5,-12")).containsExactly("t 7.0 null null");
        gust = "gust";
        power = "4";
        assertThat(read("time,wind_speed,Gust,P|T,7,9.5,-12")).containsExactly("t 7.0 9.5 -12.0");
        gust = "none";
        power = "none";
        assertThat(read("time,wind_speed,wind_gust,power_kw|T,7,9.5,-12")).containsExactly("t 7.0 null null");
    }

    @Test
    void aGustHasTheSpeedsUnitUnlessItsHeadingGivesOne() throws IOException {
        assertThat(read("time,wind speed (km/h),wind_gust|T,36,54")).containsExactly("t 10.0 15.0 null");
        gust = "3";
        assertThat(read("time,wind speed (m/s),gust (km/h)|T,10,54")).containsExactly("t 10.0 15.0 null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
time,power_kw|T,999                # 999.0
time,power_kw|T,-9999              # null
time,Active power (MW)|T,1.5       # 1500.0
time,P_W|T,2500                    # 2.5
time,WTG power [kW]|T,"1,234"      # 1234.0
time;Leistung|T;1,234              # 1.234
time;Leistung|T;1.234,5            # 1234.5
time;Puissance|T;1 234,5           # 1234.5
time,value|T,7                     # 7.0
""")
    void aMetersPowerIsInKilowattsHoweverItIsWritten(String text, String kilowatts) throws IOException {
        power = "2";

        assertThat(read(text)).containsExactly("t null null " + kilowatts);
    }

    @Test
    void anEnergyIsNotTakenForAPower() {
        power = "2";

        assertThatThrownBy(() -> read("time,Yield (kWh)|T,5")).hasMessageContaining("is an energy and not a power");
    }

    @Test
    void anUnreadableGustOrPowerIsCountedAndLeavesTheSpeed() throws IOException {
        String text = "time,wind_speed,wind_gust,power_kw|T,7,oops,stop|U,8,999,NaN";

        assertThat(read(text)).containsExactly("t 7.0 null null", "t 8.0 null null");
        assertThat(notes.toString()).contains("2 speeds, gusts or powers cannot be read");
        strict = true;
        assertThatThrownBy(() -> read(text)).hasMessageContaining("oops");
    }

    @Test
    void anImpossibleSpeedLeavesThePower() throws IOException {
        String text = "time,wind_speed,power_kw|T,7,500|U,400,600";

        assertThat(read(text)).containsExactly("t 7.0 null 500.0", "t null null 600.0");
        strict = true;
        assertThatThrownBy(() -> read(text)).hasMessageContaining("400 m/s is impossible");
    }

    @Test
    void aColumnThatIsChosenAsTheSpeedIsNothingElse() throws IOException {
        speeds = List.of("wind_gust");

        assertThat(read("time,wind_speed,wind_gust|T,7,9.5")).containsExactly("t 9.5 null null");
    }

    @Test
    void severalTurbinesInARowNeedAPowerEach() throws IOException {
        String text = "time,ws1,ws2,p1,p2|T,7,8,700,800";
        speeds = List.of("ws1,ws2");
        power = "p1,p2";
        assertThat(read(text)).containsExactlyInAnyOrder("t:ws1 7.0 null 700.0", "t:ws2 8.0 null 800.0");
        power = "p1";
        assertThatThrownBy(() -> read(text)).hasMessageContaining("one column for each speed column");
    }

    @Test
    void aTurbinesWindAndPowerMayComeInTwoFiles() throws IOException {
        assertThat(read("time,power_kw|T,700", "time,wind_speed,wind_gust|T,7,9"))
                .containsExactly("t 7.0 9.0 700.0");
        assertThat(notes.toString()).doesNotContain("repeated");
    }

    @Test
    void twoPowersForOneTimeAreAConflict() throws IOException {
        assertThat(read("time,power_kw|T,700|T,800")).containsExactly("t null null 700.0");
        assertThat(notes.toString()).contains("1 rows give another power");
    }
}
