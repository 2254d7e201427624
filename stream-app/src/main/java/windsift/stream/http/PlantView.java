package windsift.stream.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Forecast;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.stage.Score;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.PlantBoard.Plant;
import windsift.targets.Target;
import windsift.wire.PlainJson;
import windsift.wire.RecordMapper;
import windsift.wire.Staleness;

/** What the HTTP API sees of the farms and meters that this instance holds. */
public final class PlantView {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Supplier<FarmPlan> plan;
    private final PlantBoard board;
    private final InstantSource clock;

    public PlantView(Supplier<FarmPlan> plan, PlantBoard board, InstantSource clock) {
        this.plan = plan;
        this.board = board;
        this.clock = clock;
    }

    Farms farms() {
        return plan.get().at(clock.instant());
    }

    /** A row for each farm that has had a forecast here. */
    List<JsonNode> farmRows() {
        return farms().ids().stream()
                .filter(this::holds)
                .<JsonNode>map(this::farmRow)
                .toList();
    }

    /** The row of a farm. Its figures are null unless this instance has its total. */
    ObjectNode farmRow(String id) {
        return withPower(
                JSON.createObjectNode()
                        .put("id", id)
                        .put("members", farms().membersOf(id).size()),
                board.plant(id).orElse(null));
    }

    List<JsonNode> meterRows() {
        return board.plants()
                .filter(Plant::isMeter)
                .<JsonNode>map(meter -> {
                    String id = meter.forecast().getId().toString();
                    return withPower(
                            JSON.createObjectNode()
                                    .put("id", id)
                                    .put("farm_id", farms().farmOf(id).orElse(null)),
                            meter);
                })
                .toList();
    }

    Optional<JsonNode> farm(String id) {
        return holds(id) ? Optional.of(farmAsHere(id)) : Optional.empty();
    }

    /** Its figures are null as far as this instance does not have them. */
    JsonNode farmAsHere(String id) {
        Plant total = board.plant(id).orElse(null);
        ObjectNode body = details(id, total);
        ArrayNode members = body.putArray("members");
        farms().membersOf(id)
                .forEach(member -> members.add(
                        memberRow(member).put("missing", total != null && isMissing(member, total.forecast()))));
        return body;
    }

    /** The total does not name one that gives no power. */
    private boolean isMissing(String id, WindPowerForecast total) {
        return total.getMissing().stream().anyMatch(id::contentEquals)
                || (board.plant(id).isEmpty()
                        && board.member(id)
                                .map(PlantBoard.Member::forecast)
                                .filter(last -> last.step().indexOf(last.cutoff()) + last.periodSteps()
                                        <= last.step().indexOf(total.getCutoff()))
                                .isPresent());
    }

    Optional<JsonNode> meter(String id) {
        return board.plant(id)
                .filter(Plant::isMeter)
                .map(meter ->
                        details(id, meter).put("farm_id", farms().farmOf(id).orElse(null)));
    }

    /** The parts of a sensor's details that its farm has the last word on. */
    Optional<JsonNode> member(String id) {
        return board.member(id).map(member -> {
            WindForecast forecast = RecordMapper.toRecord(member.forecast());
            ObjectNode body = JSON.createObjectNode().put("stale", Staleness.isStale(forecast, clock.instant()));
            body.putRawValue("forecast", new RawValue(PlainJson.write(forecast)));
            FleetView.putScores(body, member.scores());
            FleetView.putRisks(body, member.forecast());
            return body;
        });
    }

    private boolean holds(String farmId) {
        Farms farms = farms();
        return farms.isFarm(farmId)
                && (board.plant(farmId).isPresent()
                        || farms.membersOf(farmId).stream()
                                .filter(id -> !farms.isFarm(id))
                                .anyMatch(id -> board.member(id).isPresent()
                                        || board.plant(id).isPresent()));
    }

    private ObjectNode details(String id, @Nullable Plant plant) {
        ObjectNode body = JSON.createObjectNode()
                .put("id", id)
                .put("stale", plant != null && Staleness.isStale(plant.forecast(), clock.instant()));
        body.putRawValue("forecast", new RawValue(plant == null ? "null" : PlainJson.write(plant.forecast())));
        ArrayNode readings = body.putArray("readings");
        if (plant != null) {
            plant.recent()
                    .forEach(step -> readings.addObject()
                            .put("timestamp", step.step().toString())
                            .put("power_kw", FleetView.finite(step.kilowatts())));
        }
        return body;
    }

    /** An id that has been both a sensor and a meter is shown as what it was last. */
    private ObjectNode memberRow(String id) {
        Plant meter = board.plant(id).orElse(null);
        PlantBoard.Member sensor = board.member(id)
                .filter(it -> meter == null
                        || !it.forecast().cutoff().isBefore(meter.forecast().getCutoff()))
                .orElse(null);
        ObjectNode row = withPower(
                JSON.createObjectNode()
                        .put("id", id)
                        .put(
                                "kind",
                                farms().isFarm(id)
                                        ? "farm"
                                        : sensor != null ? "sensor" : meter != null ? "meter" : null),
                meter);
        row.put("neighbours", meter == null ? 0 : meter.forecast().getNeighbours());
        Stream.of("wind_speed", "wind_direction", "wind_gust", "next_speed", "next_gust", "skill", "last_skill")
                .forEach(row::putNull);
        return sensor == null ? row : withWind(row, sensor);
    }

    private ObjectNode withWind(ObjectNode row, PlantBoard.Member member) {
        Forecast forecast = member.forecast();
        Forecast.Horizon next = forecast.horizons().get(0);
        Forecast.Measured measured = forecast.measured();
        List<Score> scores = member.scores();
        return row.put("cutoff", forecast.cutoff().toString())
                .put("status", forecast.status().name())
                .put(
                        "stale",
                        Staleness.isStale(
                                forecast.cutoff(), forecast.step().iso(), forecast.periodSteps(), clock.instant()))
                .put("power_kw", FleetView.finite(measured.of(Target.POWER)))
                .put("next_power_kw", FleetView.finite(next.expected(Target.POWER)))
                .put("neighbours", forecast.basis().neighbours())
                .put("wind_speed", measured.of(Target.SPEED))
                .put("wind_direction", FleetView.finite(measured.direction()))
                .put("wind_gust", FleetView.finite(measured.of(Target.GUST)))
                .put("next_speed", next.speed())
                .put("next_gust", FleetView.finite(next.expected(Target.GUST)))
                .put(
                        "skill",
                        scores.isEmpty() ? null : FleetView.finite(scores.get(0).skill()))
                .put(
                        "last_skill",
                        scores.isEmpty()
                                ? null
                                : FleetView.finite(scores.get(scores.size() - 1).skill()));
    }

    private ObjectNode withPower(ObjectNode row, @Nullable Plant plant) {
        if (plant == null) {
            return row.putNull("cutoff")
                    .putNull("status")
                    .put("stale", false)
                    .putNull("power_kw")
                    .putNull("next_power_kw");
        }
        WindPowerForecast forecast = plant.forecast();
        return row.put("cutoff", forecast.getCutoff().toString())
                .put("status", forecast.getStatus().toString())
                .put("stale", Staleness.isStale(forecast, clock.instant()))
                .put("power_kw", forecast.getPowerKw())
                .put("next_power_kw", forecast.getHorizons().get(0).getExpected());
    }
}
