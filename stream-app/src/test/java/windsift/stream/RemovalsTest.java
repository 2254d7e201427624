package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.ForecastStatus;
import windsift.avro.WindForecast;
import windsift.forecast.SensorForecaster;
import windsift.wire.Purpose;

class RemovalsTest {
    @Test
    void aSilentSensorLeavesTheListsAndReturnsAsItWasUntilItsRetentionIsOver(@TempDir Path folder) {
        try (var rig = new Rig(folder, "history.retention", "400d")) {
            List.of("back", "gone")
                    .forEach(id -> IntStream.range(0, 60).forEach(step -> rig.send(id, step, 5 + step % 3)));
            rig.pass(Duration.ofDays(300));
            assertThat(rig.removals.readKeyValuesToMap()).containsOnlyKeys("back", "gone");
            rig.forecasts();

            rig.send("back", 60, 6);
            rig.pass(Duration.ofSeconds(1));
            assertThat(rig.forecasts()).extracting(WindForecast::getStatus).containsExactly(ForecastStatus.GOOD);

            rig.pass(Duration.ofDays(101));
            assertThat(Stream.of("back", "gone").map(id -> SensorForecaster.isOn(rig.storageOf(id))))
                    .containsExactly(true, false);
        }
    }

    @Test
    void onlyTheTopicOfOrdersCanRemoveASensor(@TempDir Path folder) {
        try (var rig = new Rig(folder)) {
            rig.send("mast", 0, 5);
            var headers = new RecordHeaders();
            Purpose.FORGET.addTo(headers);
            rig.readings.pipeInput(new TestRecord<>("mast", null, headers, rig.now));
            rig.orders.pipeInput("mast", "restart", rig.now);
            rig.pass(Duration.ofSeconds(5));

            assertThat(rig.rejected())
                    .extracting(it -> Rig.header(it, "reason"))
                    .containsExactly("bad_order", "bad_order");
            assertThat(SensorForecaster.isOn(rig.storageOf("mast"))).isTrue();
        }
    }

    @Test
    void aSensorThatIsForgottenOrExpiresIsNamedAndAnUnknownOneIsNot(@TempDir Path folder) {
        try (var rig = new Rig(folder, "sensor.expiry", "1d")) {
            rig.send("forgotten", 0, 5);
            rig.send("silent", 0, 5);
            rig.forget("forgotten");
            rig.forget("unknown");
            rig.pass(Duration.ofSeconds(5));
            assertThat(rig.removals.readKeyValuesToMap())
                    .containsOnlyKeys("forgotten")
                    .doesNotContainValue(null);

            rig.pass(Duration.ofDays(2));
            assertThat(rig.removals.readKeyValuesToMap()).containsOnlyKeys("silent");
        }
    }
}
