package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeatherColumnsTest {
    private static final List<String> TWO_VALUES =
            List.of("a 2024-03-13T06:00 2024-03-13T07:00 3.00 NaN", "a 2024-03-13T06:00 2024-03-14T08:00 4.00 NaN");

    @TempDir
    Path folder;

    private WeatherResult read(String text, String... flags) throws IOException {
        return WeatherResult.of(List.of(Files.writeString(folder.resolve("w.csv"), text)), Set.of("a"), flags);
    }

    /** A table with these columns of times, for the rows of {@link #TWO_VALUES}. */
    private static String withTimes(String headings, String first, String second) {
        return headings + ",wind_speed\n" + first + ",3\n" + second + ",4\n";
    }

    /** The speed and direction that are read from these columns. */
    private String wind(String headings, String cells, String... flags) throws IOException {
        String text = "issued,valid," + headings + "\n2024-03-13T06:00Z,2024-03-13T07:00Z," + cells + "\n";
        return String.join("", read(text, flags).rows()).replace("a 2024-03-13T06:00 2024-03-13T07:00 ", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ValidTime,IssueTime | 2024-03-13 07:00,2024-03-13 06:00 | 2024-03-14 08:00,2024-03-13 06:00
            run,time | 2024031306,2024-03-13T08:00+01:00 | 2024031306,2024-03-14T09:00+01:00
            later,sooner | 2024-03-13 07:00,2024-03-13 06:00 | 2024-03-14 08:00,2024-03-13 06:00
            issued,valid | 3/13/2024 6:00 AM,3/13/2024 7:00 AM | 3/13/2024 6:00 AM,3/14/2024 8:00 AM
            issued,date,hour | 2024-03-13 06:00,2024-03-13,7 | 2024-03-13 06:00,2024-03-14,8
            issued,valid,hour | 2024-03-13 06:00,2024-03-13,7 | 2024-03-13 06:00,2024-03-14,8
            run_date,run_hour,valid_date,valid_time | 2024-03-13,6,2024-03-13,07:00 | 2024-03-13,6,2024-03-14,08:00
            dataDate,dataTime,validityDate,validityTime | 20240313,600,20240313,700 | 20240313,600,20240314,800
            init,issued,valid | 2024031300,2024031306,2024031307 | 2024031300,2024031306,2024031408
            issued,lead_hours,loaded | 2024031306,1,2024031400 | 2024031306,26,2024031400
            date,cycle,fhr | 20240313,06,1 | 20240313,06,26
            issue_date,hour,lead_hours | 2024-03-13,6,1 | 2024-03-13,6,26
            issued,lead (min) | 2024-03-13 06:00,60 | 2024-03-13 06:00,1560
            issued,horizon | 2024-03-13 06:00,PT1H | 2024-03-13 06:00,P1DT2H
            valid,lead_hours | 2024-03-13 07:00,1 | 2024-03-14 08:00,26
            time,step | 2024-03-13 06:00,0 days 01:00:00 | 2024-03-13 06:00,1 days 02:00:00
            time,step | 2024-03-13 07:00,1h | 2024-03-14 08:00,26h
            """)
    void anyTwoOfIssueValidAndLeadGiveTheSameRun(String headings, String first, String second) throws IOException {
        assertThat(read(withTimes(headings, first, second), "strict", "").rows())
                .isEqualTo(TWO_VALUES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            init_time,created_at,lead_hours | 2024031306,2024031311,1 | 2024031306,2024031311,26 | issued-column | init_time
            ref_datetime,valid_datetime | 2024031306,1h | 2024031306,26h | lead-column | valid_datetime
            run,forecast_date,forecast_hour | 2024031306,2024-03-13,7 | 2024031306,2024-03-14,8 | valid-column | 2,3
            hour,issued,valid | 6,2024-03-13,2024031307 | 6,2024-03-13,2024031408 | issued-column | issued,hour
            issued,valid_local | 2024-03-13T06:00Z,2024031308 | 2024-03-13T06:00Z,2024031409 | zone | Europe/Berlin
            init_utc,valid_local | 2024031306,2024031308 | 2024031306,2024031409 | zone | Europe/Berlin
            """)
    void timesInDoubtStopTheReaderAndTheFlagThatItNamesSettlesThem(
            String headings, String first, String second, String flag, String value) throws IOException {
        String text = withTimes(headings, first, second);

        assertThatThrownBy(() -> read(text))
                .isInstanceOf(HistoryException.class)
                .hasMessageContaining("w.csv: ")
                .hasMessageContaining("--weather-" + flag);
        assertThat(read(text, flag, value).rows()).isEqualTo(TWO_VALUES);
    }

    @Test
    void aFlagThatNamesAnAbsentColumnIsRefused() {
        String text = withTimes("date,hour,valid", "2024-03-13,6,2024031307", "2024-03-13,6,2024031408");

        assertThatThrownBy(() -> read(text, "issued-column", "date,huor"))
                .hasMessageContaining("has no column 'date,huor'");
    }

    @Test
    void aHistoryIsNotTakenForRuns() {
        assertThatThrownBy(() -> read(withTimes("timestamp", "2024-03-13 06:00", "2024-03-13 07:00")))
                .hasMessageContaining("a row of a weather run needs two of");
    }

    @Test
    void leadTimesWithoutAUnitAreHoursUnlessTheyAreSpacedLikeMinutes() throws IOException {
        String hours = withTimes("issued,lead", "2024031306,3", "2024031306,6");
        String minutes = withTimes("issued,lead", "2024031306,60", "2024031306,120");

        assertThat(read(hours).notes()).contains("lead time from 'lead' in hours (assumed)");
        assertThatThrownBy(() -> read(minutes)).hasMessageContaining("lead_minutes");
        assertThat(read(minutes.replace("lead", "lead_minutes")).rows())
                .endsWith("a 2024-03-13T06:00 2024-03-13T08:00 4.00 NaN");
    }

    @Test
    void theValidTimesSettleTheDateOrderOfTheTimeOfIssue() throws IOException {
        String text =
                withTimes("issued,valid", "03/12/2024 06:00,03/12/2024 07:00", "03/12/2024 06:00,03/13/2024 08:00");
        String inDoubt = text.replace("03/13", "03/12");

        assertThat(read(text).rows()).endsWith("a 2024-03-12T06:00 2024-03-13T08:00 4.00 NaN");
        assertThatThrownBy(() -> read(inDoubt)).hasMessageContaining("Add --weather-date-order dmy or mdy");
        assertThat(read(inDoubt, "date-order", "DMY").rows()).endsWith("a 2024-12-03T06:00 2024-12-03T08:00 4.00 NaN");
    }

    @Test
    void eachRunPassesThroughTheRepeatedHourByItself() throws IOException {
        String text = """
                issued,valid,wind_speed
                2024-10-26 09:00,2024-10-27 02:00,1
                2024-10-26 09:00,2024-10-27 02:00,2
                2024-10-26 21:00,2024-10-27 03:00,5
                2024-10-26 21:00,2024-10-27 02:00,4
                2024-10-26 21:00,2024-10-27 02:00,3
                """;

        assertThat(read(text, "zone", "Europe/Berlin").rows())
                .containsExactly(
                        "a 2024-10-26T07:00 2024-10-27T00:00 1.00 NaN",
                        "a 2024-10-26T07:00 2024-10-27T01:00 2.00 NaN",
                        "a 2024-10-26T19:00 2024-10-27T00:00 3.00 NaN",
                        "a 2024-10-26T19:00 2024-10-27T01:00 4.00 NaN",
                        "a 2024-10-26T19:00 2024-10-27T02:00 5.00 NaN");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u,v | 5,0 | 5.00 270
            u,v | 0,-5 | 5.00 0
            u,v | 0,0 | 0.00 NaN
            v10,u10 | 4,3 | 5.00 217 unnamed at 10 m
            UGRD,VGRD | -3,-4 | 5.00 37
            windSpeedU,windSpeedV | -5,0 | 5.00 90
            eastward_wind,northward_wind | 0,5 | 5.00 180
            x_wind_10m,y_wind_10m | 3,4 | 5.00 217 unnamed at 10 m
            u,v [km/h] | -36,0 | 10.00 90
            wind_speed,u,v | 6,5,0 | 6.00 270
            u,v,ws,wd | 5,0,5,268 | 5.00 268
            u,v,ws,wd | 5,0,5,88 | 5.00 268
            wind_speed,wind_to_direction | 5,90 | 5.00 270
            wind_speed,wind_direction (rad) | 5,3.14159 | 5.00 180
            speed_kt,dir | 10,SW | 5.14 225
            wind_speed,unit | 36,km/h | 10.00 NaN
            observed_wind_speed,forecast_wind_speed,wind_gust | 1,2,3 | 2.00 NaN
            ws100,wd100 | 2,100 | 2.00 100 unnamed at 100 m
            """)
    void theWindIsASpeedInMetresPerSecondAndTheDirectionItComesFrom(String headings, String cells, String expected)
            throws IOException {
        assertThat(wind(headings, cells)).isEqualTo(expected);
    }

    @Test
    void ofSeveralHeightsOneCanBeChosen() throws IOException {
        String headings = "wind_speed_10m,wind_speed_80m,wind_speed_120m,"
                + "wind_direction_10m,wind_direction_80m,wind_direction_120m";
        assertThat(wind(headings, "1,2,3,10,80,120", "height", "130")).isEqualTo("3.00 120 unnamed at 120 m");
        assertThat(wind(headings, "1,2,3,10,80,120", "speed-column", "wind_speed_10m"))
                .isEqualTo("1.00 10 unnamed at 10 m");
    }

    @Test
    void windsInDoubtMustBeChosen() throws IOException {
        assertThatThrownBy(() -> wind("wind_speed (km/h),wind_speed (m/s)", "1,2"))
                .hasMessageContaining("has several winds")
                .hasMessageContaining("--weather-speed-column");
        assertThat(wind("wind_speed_gfs,wind_speed_icon", "1,2", "speed-column", "wind_speed_icon"))
                .isEqualTo("2.00 NaN");
        assertThat(wind("p,q", "3,4", "speed-column", "p,q")).isEqualTo("5.00 217");
    }

    @Test
    void oneComponentIsNotTakenForASpeed() {
        assertThatThrownBy(() -> wind("u10", "3")).hasMessageContaining("no two as its u and v components");
    }

    @Test
    void otherVariablesInAColumnOfValuesAreNotTakenForSpeeds() {
        assertThatThrownBy(() -> read("""
                        issued,valid,variable,value
                        2024031306,2024031307,wind_speed,4
                        2024031306,2024031308,temperature,12
                        """)).hasMessageContaining("has a row for each 'variable'");
    }
}
