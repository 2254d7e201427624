package windsift.stream.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;

/** Sets an id's past forecasts for one horizon beside what was then measured. */
record PastRoutes(PastForecasts published) {
    void list(Context http, String id, int horizon) {
        if (horizon == 0) {
            throw new BadRequestResponse("horizon counts from 1");
        }
        List<PastForecast> forecasts = read(id, requireNonNullElse(http.queryParam("of"), "speed"));
        Map<Instant, Float> measured = new HashMap<>();
        forecasts.forEach(forecast -> measured.put(forecast.cutoff(), forecast.measured()));
        ObjectNode body = JsonNodeFactory.instance.objectNode().put("horizon", horizon);
        ArrayNode rows = body.putArray("forecasts");
        for (PastForecast forecast : forecasts) {
            if (horizon <= forecast.horizons().size()) {
                PastForecast.Horizon ahead = forecast.horizons().get(horizon - 1);
                Instant target = Instant.ofEpochMilli(ahead.targetMillis());
                rows.addObject()
                        .put("cutoff", forecast.cutoff().toString())
                        .put("at_cutoff", forecast.measured())
                        .put("target", target.toString())
                        .put("expected", ahead.expected())
                        .put("q10", ahead.q10())
                        .put("q90", ahead.q90())
                        .put("outcome", measured.get(target));
            }
        }
        http.json(body);
    }

    private List<PastForecast> read(String id, String target) {
        try {
            return switch (target) {
                case "speed" -> published.ofSpeed(id);
                case "power" -> published.ofPower(id);
                default -> throw new BadRequestResponse("of must be speed or power");
            };
        } catch (AuthorizationException e) {
            throw new ServiceUnavailableResponse(
                    "To show past forecasts, allow the forecaster to read the topics that it writes them to");
        } catch (KafkaException e) {
            throw new ServiceUnavailableResponse("Past forecasts cannot be read from Kafka at the moment");
        }
    }
}
