package windsift.stream.http;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.alert.Rules;
import windsift.avro.WindAlert;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.cluster.Risks;
import windsift.wire.AlertRecords;
import windsift.wire.PlainJson;

/** All alerts of the application, for the API and the metrics. */
public final class AlertBoard {
    private static final Logger LOG = LoggerFactory.getLogger(AlertBoard.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final List<String> STATES = List.of(AlertRecords.RAISED, AlertRecords.UNKNOWN, AlertRecords.CLEAR);

    private final Risks risks = new Risks();
    private final Supplier<Rules> rules;
    private final InstantSource clock;
    private volatile boolean isCurrent;

    public AlertBoard(Supplier<Rules> rules, InstantSource clock) {
        this.rules = rules;
        this.clock = clock;
    }

    /** Reads on from when there are rules, until the thread is interrupted. */
    public void follow(Cluster cluster) throws InterruptedException {
        while (true) {
            try {
                if (!rules.get().isEmpty()) {
                    readFrom(cluster);
                }
            } catch (InterruptException stopped) {
                throw stopped;
            } catch (KafkaException e) {
                LOG.debug("Cannot follow the alerts", e);
            }
            Thread.sleep(PAUSE.toMillis());
        }
    }

    private void readFrom(Cluster cluster) {
        isCurrent = false;
        try (var follower = new Follower(cluster, cluster.risksTopic(), true)) {
            BooleanSupplier end = follower.presentEnd();
            while (true) {
                risks.read(follower, alert -> {});
                isCurrent = isCurrent || end.getAsBoolean();
            }
        }
    }

    /** Those of all ids or of one: the raised first, and then the unknown. A rule whose id has no forecast is among them. */
    public List<WindAlert> list(Optional<String> id) {
        Instant now = clock.instant();
        Stream<WindAlert> unheard = rules.get().all().stream()
                .filter(rule -> !rule.id().isEmpty() && id.orElse(rule.id()).equals(rule.id()))
                .filter(rule ->
                        risks.of(rule.id(), now).noneMatch(alert -> rule.name().contentEquals(alert.getRule())))
                .map(rule -> AlertRecords.unheard(rule, now));
        return Stream.concat(id.map(one -> risks.of(one, now)).orElseGet(() -> risks.at(now)), unheard)
                .sorted(Comparator.comparingInt(
                        alert -> STATES.indexOf(alert.getState().toString())))
                .toList();
    }

    /** Whether it has read what was there when it started. */
    public boolean isCurrent() {
        return isCurrent || rules.get().isEmpty();
    }

    void answer(Context http, int limit) {
        String state = requireNonNullElse(http.queryParam("state"), "");
        if (!state.isEmpty() && !state.equals("open") && !STATES.contains(state)) {
            throw new BadRequestResponse("state must be raised, unknown, clear, or open for the first two");
        }
        if (!isCurrent()) {
            throw new ServiceUnavailableResponse("The alerts are still being read; try again shortly");
        }
        List<WindAlert> found = list(Optional.ofNullable(http.queryParam("id"))).stream()
                .filter(alert -> state.isEmpty()
                        || (state.equals("open")
                                ? !AlertRecords.CLEAR.contentEquals(alert.getState())
                                : state.contentEquals(alert.getState())))
                .toList();
        http.json(Map.of(
                "total",
                found.size(),
                "alerts",
                found.stream().limit(limit).map(PlainJson::tree).toList()));
    }
}
