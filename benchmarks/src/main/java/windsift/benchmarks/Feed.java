package windsift.benchmarks;

import java.time.Duration;
import java.time.Instant;
import windsift.avro.WindReading;
import windsift.feed.SimulatedMast;
import windsift.forecast.SensorForecaster;
import windsift.step.Reading;

/** An endless supply of one simulated mast's ten-minute readings. */
final class Feed {
    static final Duration STEP = Duration.ofMinutes(10);

    static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
    static final Instant NEVER = Instant.parse("4000-01-01T00:00:00Z");

    private final SimulatedMast mast = new SimulatedMast("mast", STEP, 1);
    private Instant time = START;

    Reading next() {
        WindReading reading = mast.next(time);
        time = time.plus(STEP);
        return new Reading(
                reading.getTimestamp(), reading.getWindSpeed(), reading.getWindDirection(), reading.getPeriodSeconds());
    }

    SensorForecaster.Outcome into(SensorForecaster forecaster) {
        return forecaster.accept(next(), NEVER);
    }
}
