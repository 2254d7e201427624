package windsift.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.step.StepLength;
import windsift.targets.Status;
import windsift.targets.Target;

class PowerForecastTest {
    @ParameterizedTest
    @ValueSource(strings = {"avro", "json"})
    void aTotalComesBackAsItWasSent(String format) throws IOException {
        var power = Map.of(Target.POWER, new Estimate(900, Estimate.Quantiles.of(-5, 2, 3, 4, 5, 6, 7), List.of()));
        var total = new Forecast(
                "park",
                Instant.parse("2024-01-01T00:00:00Z"),
                StepLength.MONTH,
                1,
                Status.AFTER_GAP,
                new Forecast.Basis("auto", "knn", null, 0, 3, List.of("t2"), Float.NaN),
                Forecast.Measured.ofPower(Float.NaN),
                Stream.of("2024-02-01T00:00:00Z", "2024-03-01T00:00:00Z")
                        .map(target -> new Forecast.Horizon(Instant.parse(target), power, null, null))
                        .toList());
        WindPowerForecast sent = RecordMapper.toPowerRecord(total);
        try (var registry = new StubRegistry(null)) {
            Serde<WindPowerForecast> serde =
                    registry.records(Records.FORECAST_FORMAT, format).powerForecasts();
            WindPowerForecast read = serde.deserializer()
                    .deserialize(
                            "power", new RecordHeaders(), serde.serializer().serialize("power", sent));

            assertThat(PublishedForecasts.of(read)).isEqualTo(total);
            assertThat(PlainJson.write(read))
                    .isEqualTo(PlainJson.write(sent))
                    .contains(
                            "\"power_kw\":null",
                            "\"horizon\":2,\"target\":\"2024-03-01T00:00:00Z\"",
                            "\"missing\":[\"t2\"]");
        }
    }
}
