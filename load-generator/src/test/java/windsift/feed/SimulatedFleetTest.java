package windsift.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindReading;
import windsift.step.StepLength;

class SimulatedFleetTest {
    @Test
    void itsRunsForecastItsMastsUsefullyAndImperfectly() {
        StepLength step = StepLength.parse("10m");
        var fleet = new SimulatedFleet(step, 24);
        Map<String, Double> expected = new HashMap<>();
        double runErrors = 0;
        int count = 0;
        for (long index = 2_900_000; index < 2_903_000; index++) {
            fleet.runs(index)
                    .forEach(run -> run.getValues().stream()
                            .skip(1)
                            .forEach(value ->
                                    expected.put(run.getSensorId() + " " + value.getValid(), value.getWindSpeed())));
            for (WindReading reading : fleet.readings(index)) {
                Double speed = expected.get(reading.getSensorId() + " " + reading.getTimestamp());
                if (speed != null) {
                    runErrors += Math.pow(speed - reading.getWindSpeed(), 2);
                    count++;
                }
            }
        }

        // The wind itself has a spread of about 3.7 m/s.
        assertThat(count).isGreaterThan(2400);
        assertThat(Math.sqrt(runErrors / count)).isBetween(1.2, 2.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1s", "7m", "1h", "1d", "1mo"})
    void everyStepLengthHasRunsThatAreIssuedWithinTheirStep(String length) {
        StepLength step = StepLength.parse(length);
        long index = step.indexOf(Instant.parse("2024-03-01T00:00:00Z"));

        assertThat(new SimulatedFleet(step, 432).runs(index))
                .hasSize(7)
                .allMatch(run -> step.indexOf(run.getIssued()) == index);
    }
}
