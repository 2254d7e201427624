package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WeatherRun;
import windsift.weather.Run;

class RunDecoderTest {
    private static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");
    private static final Run RUN =
            new Run(NOON, List.of(new Run.Value(NOON, 5, 270), new Run.Value(NOON.plusSeconds(3600), 10, Double.NaN)));

    private static WeatherRun decode(String key, String json) {
        return new Records(Map.of(Records.FORECAST_FORMAT, "json"))
                .runDecoder()
                .decode(
                        "wind.weather",
                        new RecordHeaders(),
                        key == null ? null : key.getBytes(UTF_8),
                        json.replace('\'', '"').getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'values':[{'valid':'2024-05-01T12:00:00Z','wind_speed':5,'wind_direction':270},{'valid':'2024-05-01T13:00:00Z','wind_speed':10}]",
                "'steps':[{'valid':1714568400000,'wind_speed':'10','wind_direction':null},{'valid':1714564800,'wind_speed':5,'wind_direction':'W'}],'model':'icon'",
                "'unit':'km/h','valid':['2024-05-01T14:00:00+02:00','2024-05-01T13:00:00Z','2024-05-01T14:00:00Z'],'wind_speed':[18,36,null],'wind_direction':[270,-999,0]"
            })
    void aRunsValuesMayComeInAnyOrdinaryShape(String values) {
        assertThat(decode(null, "{'sensor_id':'mast','issued':'2024-05-01T12:00:00Z'," + values + "}"))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(RecordMapper.toRecord("mast", RUN));
    }

    @Test
    void aSourceAndAHeightAreReadInAnyCaseAndWrittenBack() {
        WeatherRun run = decode(
                "mast",
                "{'issued':1714564800,'Source':' ICON ','height':'78.5','valid':[1714564800],'wind_speed':[5]}");
        assertThat(run).extracting(WeatherRun::getSource, WeatherRun::getHeight).containsExactly("icon", 78.5);
        assertThat(RecordMapper.toCore(run).source()).hasToString("icon at 78.5 m");
    }

    @Test
    void theKeyNamesTheSensorOfARunThatDoesNot() {
        assertThat(decode("mast-2", "{'issued':1714564800,'valid':[1714564800],'wind_speed':[5]}")
                        .getSensorId())
                .hasToString("mast-2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'height':-5,'valid':[1714564800],'wind_speed':[5] | height of -5.0 m
            'values':[]                                 | one list of values
            'valid':[1714564800],'wind_speed':[null] | no wind_speed
            'valid':[1714564800],'wind_speed':[5,6] | differ in length
            'valid':[1714564800],'wind_speed':['calm'] | wind_speed
            'valid':[1714564800],'wind_speed':[9999] | impossible
            'valid':[1714564800,1714564800],'wind_speed':[5,6] | two speeds
            'valid':[1714464800],'wind_speed':[5] | before it was issued
            'valid':[1814564800],'wind_speed':[5] | over 50 days
            'valid':['2024-05-01T12:00'],'wind_speed':[5] | with a zone
            'valid':[1714564800],'wind_speed':[5],'unit':'hPa' | unit
            """)
    void aBadRunSaysWhatIsWrong(String values, String flaw) {
        assertThatThrownBy(() -> decode("mast", "{'issued':1714564800," + values + "}"))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(flaw);
    }
}
