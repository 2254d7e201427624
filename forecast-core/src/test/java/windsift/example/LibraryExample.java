package windsift.example;

import java.time.Instant;
import java.util.Locale;
import windsift.forecast.Forecast;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.step.Reading;

/** forecast-core as a plain library, without Kafka. */
public final class LibraryExample {
    private LibraryExample() {}

    public static void main(String[] arguments) {
        var forecaster = new SensorForecaster("mast", Settings.defaults().with("horizon", "6"));
        Instant time = Instant.parse("2024-03-01T00:00:00Z");
        for (double speed : new double[] {7.1, 7.4, 6.9, 7.8}) {
            var reading = new Reading(time, speed, 270, 600);
            for (Forecast forecast : forecaster.accept(reading, Instant.now()).forecasts()) {
                Forecast.Horizon next = forecast.horizons().get(0);
                System.out.printf(Locale.ROOT, "%s %.1f m/s, %s%n", next.target(), next.speed(), forecast.status());
            }
            time = time.plusSeconds(600);
        }
    }
}
