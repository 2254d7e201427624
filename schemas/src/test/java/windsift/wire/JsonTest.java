package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.Exceedance;
import windsift.avro.ForecastStatus;
import windsift.avro.HorizonForecast;
import windsift.avro.PowerForecast;
import windsift.avro.WindForecast;
import windsift.avro.WindReading;

class JsonTest {
    private final Records records = new Records(Map.of(Records.FORECAST_FORMAT, "json"));

    private WindReading read(String json) {
        return records.readings()
                .deserializer()
                .deserialize("readings", json.replace('\'', '"').getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1709251200000",
                "1709251200000.0",
                "'2024-03-01T00:00:00Z'",
                "'2024-03-01T01:00+01:00'",
                "'2024-02-29 19:00:00.000-0500'"
            })
    void aTimeIsIsoOrEpochMilliseconds(String time) {
        assertThat(read("{'sensor_id': 7, 'timestamp': " + time
                        + ", 'wind_speed': null, 'wind_direction': 90, 'battery': [1]}"))
                .isEqualTo(new WindReading(
                        "7", Instant.parse("2024-03-01T00:00:00Z"), null, 90.0, null, null, null, null));
    }

    static Stream<Arguments> faults() {
        String rest = "'timestamp': 1, 'wind_speed': 1}";
        return Stream.of(
                Arguments.of("", "no value"),
                Arguments.of("7.5 m/s", "neither valid JSON"),
                Arguments.of("[1]", "neither a JSON object"),
                Arguments.of("{" + rest, "no sensor_id"),
                Arguments.of("{'sensor_id': 'm', 'timestamp': 1, 'windspeed': 1}", "no wind_speed"),
                Arguments.of("{'sensor_id': 'm', 'timestamp': 1, 'wind_speed': 'fast'}", "not a number"),
                Arguments.of("{'sensor_id': 'm', 'timestamp': '2024-03-01T00:00:00', 'wind_speed': 1}", "with a zone"),
                Arguments.of("{'sensor_id': 'm', 'period_seconds': -1, " + rest, "period_seconds"),
                Arguments.of("{'sensor_id': 'm', " + rest + "{}", "not one reading"),
                Arguments.of("{'sensor_id': 'a\\u0000b', " + rest, "control character"),
                Arguments.of("{'sensor_id': '" + "m".repeat(201) + "', " + rest, "limit of 200"),
                Arguments.of("{'x': " + "[".repeat(30_000), "limit of 32"),
                Arguments.of("{'x': '" + " ".repeat(70_000) + "'}", "limit of 65536"),
                Arguments.of(" ".repeat(1_000_000), "limit of 900000"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aRefusalNamesItsCause(String json, String cause) {
        assertThatThrownBy(() -> read(json))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aForecastSurvivesPlainJsonExactly() {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            var forecast = new WindForecast();
            var horizon = new HorizonForecast();
            for (var record : List.of(forecast, horizon)) {
                record.getSchema().getFields().stream()
                        .filter(field -> field.schema().getType() == Schema.Type.FLOAT)
                        .forEach(field -> record.put(field.pos(), 30 * random.nextFloat()));
            }
            horizon.setTarget(Instant.ofEpochMilli(random.nextInt()));
            horizon.setExceedances(List.of(new Exceedance(25f, random.nextFloat())));
            horizon.setPower(trial % 2 == 0 ? null : new PowerForecast(1f, 2f, 3f, 4f, 5f, 6f, 7f, 8f, null, null));
            forecast.setSensorId("<b>\"" + trial);
            forecast.setCutoff(Instant.ofEpochSecond(random.nextInt()));
            forecast.setStep("PT10M");
            forecast.setModel("auto");
            forecast.setStatus(ForecastStatus.AFTER_GAP);
            forecast.setHorizons(List.of(horizon));
            byte[] bytes = records.forecasts().serializer().serialize("forecasts", forecast);
            WindForecast back = records.forecasts().deserializer().deserialize("forecasts", bytes);
            assertThat(PlainJson.write(back)).isEqualTo(new String(bytes, UTF_8));
            assertThat(back.getHorizons().get(0).getQ95()).isEqualTo(horizon.getQ95());
        }
    }

    @Test
    void aForecastInTheReleasedJsonIsThatOfASensorWhichMeasuresEveryStep() {
        String released =
                "{'sensor_id':'m','cutoff':'2024-03-01T00:00:00Z','step':'PT10M','model':'auto','status':'GOOD','wind_speed':5,'horizons':[]}";
        WindForecast forecast = records.forecasts()
                .deserializer()
                .deserialize("forecasts", released.replace('\'', '"').getBytes(UTF_8));
        assertThat(forecast)
                .extracting(WindForecast::getPeriodSteps, WindForecast::getMeasured)
                .containsExactly(1, true);

        Instant later = forecast.getCutoff().plusSeconds(3600);
        assertThat(Staleness.isStale(forecast, later)).isTrue();
        forecast.setPeriodSteps(3);
        assertThat(Staleness.isStale(forecast, later)).isFalse();
    }
}
