package windsift.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.step.StepLength;
import windsift.targets.Status;

class PowerForecastTest {
    @ParameterizedTest
    @ValueSource(strings = {"avro", "json"})
    void aTotalComesBackAsItWasSent(String format) throws IOException {
        var power = new Forecast.Power(900, new Forecast.Quantiles(-5, 2, 3, 4, 5, 6, 7));
        WindPowerForecast sent = RecordMapper.toRecord(new PlantForecast(
                "park",
                Instant.parse("2024-01-01T00:00:00Z"),
                StepLength.MONTH,
                "auto",
                Status.AFTER_GAP,
                Float.NaN,
                List.of(power, power),
                1,
                null,
                0,
                3,
                List.of("t2"),
                "knn"));
        try (var registry = new StubRegistry(null)) {
            Serde<WindPowerForecast> serde =
                    registry.records(Records.FORECAST_FORMAT, format).powerForecasts();
            WindPowerForecast read = serde.deserializer()
                    .deserialize(
                            "power", new RecordHeaders(), serde.serializer().serialize("power", sent));

            assertThat(PlainJson.write(read))
                    .isEqualTo(PlainJson.write(sent))
                    .contains(
                            "\"power_kw\":null",
                            "\"horizon\":2,\"target\":\"2024-03-01T00:00:00Z\"",
                            "\"missing\":[\"t2\"]");
        }
    }
}
