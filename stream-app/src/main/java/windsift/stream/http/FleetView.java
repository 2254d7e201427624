package windsift.stream.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.jspecify.annotations.Nullable;
import windsift.alert.Chance;
import windsift.avro.WindForecast;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Insight;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.stage.Score;
import windsift.stage.site.SourceScore;
import windsift.state.BufferedStorage;
import windsift.state.StateException;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.stream.store.ClockOffset;
import windsift.stream.store.ForecastSummary;
import windsift.stream.store.SensorRoster;
import windsift.stream.store.SensorStates;
import windsift.stream.store.SensorStores;
import windsift.targets.Target;
import windsift.upgrade.SensorUpgrade;
import windsift.wire.PlainJson;
import windsift.wire.PublishedForecasts;
import windsift.wire.Staleness;

/**
 * What the HTTP API sees of the sensors. It reads the stores from its own threads, so it may show a forecast a moment
 * before that is committed.
 */
public final class FleetView {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final SensorRoster roster;
    private final Settings settings;
    private final InstantSource clock;
    private final KafkaStreams streams;
    private final HostInfo self;

    public FleetView(
            KafkaStreams streams, String address, SensorRoster roster, Settings settings, InstantSource clock) {
        this.roster = roster;
        this.settings = settings;
        this.clock = clock;
        this.streams = streams;
        self = HostInfo.buildFromEndpoint(address);
    }

    static ServiceUnavailableResponse moving() {
        return new ServiceUnavailableResponse("The sensor's state is being restored or moved; try again shortly");
    }

    /** This instance's matching sensors, from the first up to the end of the page that the query asks for. */
    SensorPage page(SensorPage.Query query) {
        String text = query.text().toLowerCase(Locale.ROOT);
        List<SensorPage.Row> rows = roster.summaries()
                .filter(entry -> entry.getKey().toLowerCase(Locale.ROOT).contains(text))
                .map(entry -> row(entry.getKey(), entry.getValue()))
                .sorted(query.comparator())
                .toList();
        return new SensorPage(
                rows.size(),
                0,
                query.rowsNeeded(),
                isRunning(),
                rows.subList(0, Math.min(rows.size(), query.rowsNeeded())));
    }

    boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    List<String> otherInstances() {
        return orMoving(() -> streams.metadataForAllStreamsClients().stream()
                .map(client -> client.hostInfo())
                .filter(host -> !host.equals(self) && host.port() > 0)
                .map(FleetView::address)
                .toList());
    }

    /** The instance that holds a sensor; empty for this one. */
    Optional<String> otherOwnerOf(String id) {
        HostInfo owner = placeOf(id).activeHost();
        return owner.equals(self) ? Optional.empty() : Optional.of(address(owner));
    }

    /** A sensor's details. What its farm says of it, if anything, stands in place of its own forecast and scores. */
    ObjectNode sensor(String id, Optional<JsonNode> fromFarm) throws IOException {
        Storage storage = new StoredStorage(id, placeOf(id).partition());
        ClockOffset offset = roster.clockOf(id);
        WindForecast own = fromFarm.isPresent()
                ? null
                : SensorStates.latestOn(storage)
                        .orElseThrow(() -> isListed(id)
                                ? new ServiceUnavailableResponse(
                                        "Its farm is catching up, and has no forecast of it yet; try again shortly")
                                : noForecast(offset));
        Insight insight = insightOf(id, storage);
        ObjectNode body = JSON.createObjectNode()
                .put("sensor_id", id)
                .put("stale", own != null && Staleness.isStale(own, clock.instant()))
                .put("clock", offset.finding().word())
                .put("clock_offset_seconds", offset.seconds());
        body.putRawValue("forecast", new RawValue(own == null ? "null" : PlainJson.write(own)));
        ArrayNode readings = body.putArray("readings");
        insight.steps()
                .forEach(step -> readings.addObject()
                        .put("timestamp", settings.step().startOf(step.index()).toString())
                        .put("wind_speed", step.speed())
                        .put("wind_direction", finite(step.direction()))
                        .put("wind_gust", finite(step.gust()))
                        .put("power_kw", finite(step.powerKw())));
        ArrayNode modes = body.putArray("modes");
        insight.modes().forEach(mode -> addAll(modes.addArray(), mode));
        ArrayNode routing = body.putArray("routing");
        insight.routing()
                .forEach(route ->
                        routing.addObject().put("learner", route.learner()).put("pacf", (float) route.pacf()));
        ObjectNode weights = body.putObject("weights");
        insight.weights().forEach((member, byHorizon) -> addAll(weights.putArray(member), byHorizon));
        putScores(body, insight.scores());
        putSources(body, insight.sources());
        putRisks(body, own == null ? null : PublishedForecasts.of(own));
        fromFarm.ifPresent(parts -> parts.forEachEntry(body::set));
        return body;
    }

    /** The weather sources of a sensor or a meter. */
    ObjectNode sources(String id) {
        Storage storage = new StoredStorage(id, placeOf(id).partition());
        if (!SensorForecaster.isOn(storage)) {
            throw new NotFoundResponse("No sensor or meter has this id");
        }
        return putSources(
                JSON.createObjectNode().put("id", id), insightOf(id, storage).sources());
    }

    private Insight insightOf(String id, Storage storage) {
        return orMoving(
                () -> SensorForecaster.inspect(id, settings, SensorUpgrade.of(new BufferedStorage(storage), settings)));
    }

    private static ObjectNode putSources(ObjectNode body, List<SourceScore> scores) {
        ArrayNode rows = body.putArray("sources");
        scores.forEach(it -> rows.addObject()
                .put("source", it.source().name().isEmpty() ? null : it.source().name())
                .put(
                        "height",
                        it.source().heightMetres() == 0
                                ? null
                                : Float.valueOf(it.source().heightMetres()))
                .put("issued", Objects.toString(it.issued(), null))
                .put("share", it.share())
                .put("skill", finite(it.skill()))
                .put("gain", finite(it.gain()))
                .put("held_runs", it.heldRuns()));
        return body;
    }

    static void putScores(ObjectNode body, List<Score> byHorizon) {
        ArrayNode scores = body.putArray("scores");
        byHorizon.forEach(score -> scores.addObject()
                .put("horizon", scores.size())
                .put("skill", finite(score.skill()))
                .put("coverage", finite(score.coverage())));
    }

    /** For each threshold, how likely it is to be passed in any of a forecast's steps. */
    static void putRisks(ObjectNode body, @Nullable Forecast forecast) {
        ArrayNode risks = body.putArray("risks");
        for (Target target : List.of(Target.GUST, Target.SPEED)) {
            if (forecast != null && forecast.has(target)) {
                List<Estimate.Exceedance> thresholds =
                        forecast.horizons().get(0).of(target).exceedances();
                for (int i = 0; i < thresholds.size(); i++) {
                    Chance chance = Chance.ofExceeding(forecast, target, i);
                    risks.addObject()
                            .put("target", target.name().toLowerCase(Locale.ROOT))
                            .put("threshold", thresholds.get(i).threshold())
                            .put("probability", chance.probability())
                            .put("likeliest", Objects.toString(chance.likeliest(), null));
                }
            }
        }
    }

    private boolean isListed(String id) {
        return roster.summaries().anyMatch(entry -> entry.getKey().equals(id));
    }

    private static NotFoundResponse noForecast(ClockOffset offset) {
        return new NotFoundResponse("No sensor with this id has a forecast"
                + (offset.finding() == ClockOffset.Finding.AHEAD
                        ? ". Its clock is " + offset.steadyMillis() / 1000
                                + " s ahead; correct it, or set reading.clock.offset"
                        : ""));
    }

    private SensorPage.Row row(String id, ForecastSummary latest) {
        ClockOffset offset = roster.clockOf(id);
        return new SensorPage.Row(
                id,
                latest.cutoff().toString(),
                latest.status(),
                latest.isStale(settings.step(), clock.instant()),
                latest.speed(),
                latest.nextSpeed(),
                finite(latest.lastScore().skill()),
                offset.finding().word(),
                offset.seconds());
    }

    private KeyQueryMetadata placeOf(String id) {
        KeyQueryMetadata place =
                orMoving(() -> streams.queryMetadataForKey(SensorStores.ACTIVITY, id, new StringSerializer()));
        if (place == null || place.partition() < 0 || place.activeHost().port() < 0) {
            throw moving();
        }
        return place;
    }

    /** Runs a query of the stores, and answers 503 if they cannot be read at the moment. */
    private static <T> T orMoving(Supplier<T> query) {
        try {
            return query.get();
        } catch (InvalidStateStoreException | IllegalStateException | StateException e) {
            throw moving();
        }
    }

    private static String address(HostInfo host) {
        return Utils.formatAddress(host.host(), host.port());
    }

    private static void addAll(ArrayNode array, double[] values) {
        Arrays.stream(values).forEach(value -> array.add((float) value));
    }

    static @Nullable Float finite(double value) {
        return Double.isFinite(value) ? (float) value : null;
    }

    private final class StoredStorage implements Storage {
        private final String id;
        private final int partition;

        StoredStorage(String id, int partition) {
            this.id = id;
            this.partition = partition;
        }

        @Override
        public byte @Nullable [] get(Section section, String name) {
            var store = StoreQueryParameters.fromNameAndType(
                    SensorStores.nameOf(section), QueryableStoreTypes.<String, byte[]>keyValueStore());
            return orMoving(() -> streams.store(store.withPartition(partition)).get(SensorStores.key(id, name)));
        }

        @Override
        public void put(Section section, String name, byte[] value) {
            throw new UnsupportedOperationException("The API only reads");
        }

        @Override
        public void delete(Section section, String name) {
            throw new UnsupportedOperationException("The API only reads");
        }
    }
}
