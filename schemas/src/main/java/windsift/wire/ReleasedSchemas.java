package windsift.wire;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.message.MessageDecoder;
import org.apache.avro.message.SchemaStore;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;

/** The schemas that earlier releases wrote, where they differ from this release's. A newer one only adds fields at the end. */
public final class ReleasedSchemas {
    /** Newest first. */
    static final List<Schema> FORECASTS = List.of(load("forecast-4"), load("forecast-3"), load("forecast-2"));

    static final List<Schema> READINGS = List.of(load("reading-2"), load("reading-1"));

    static final List<Schema> POWERS = List.of(load("power-2"));

    static final List<Schema> RUNS = List.of(load("weather-1"));

    private ReleasedSchemas() {}

    /** A decoder of forecasts in Avro's single-object encoding, whichever release wrote them. */
    public static MessageDecoder<WindForecast> forecastDecoder() {
        var store = new SchemaStore.Cache();
        FORECASTS.forEach(store::addSchema);
        return WindForecast.createDecoder(store);
    }

    /** The same for the forecasts of farms and meters. */
    public static MessageDecoder<WindPowerForecast> powerDecoder() {
        var store = new SchemaStore.Cache();
        POWERS.forEach(store::addSchema);
        return WindPowerForecast.createDecoder(store);
    }

    private static Schema load(String name) {
        try (InputStream in = requireNonNull(ReleasedSchemas.class.getResourceAsStream("versions/" + name + ".avsc"))) {
            return new Schema.Parser().parse(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
