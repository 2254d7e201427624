package windsift.opcua;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import windsift.avro.WindAlert;
import windsift.cluster.Risks;
import windsift.opcua.ForecastTree.Folder;
import windsift.opcua.ForecastTree.Leaf;
import windsift.opcua.ForecastTree.Node;
import windsift.wire.AlertRecords;

/** The folder of the alerts, as in {@code Alerts/<id>/<rule>/Raised}. */
final class AlertNodes {
    private AlertNodes() {}

    static Folder of(Risks risks, InstantSource clock) {
        return new Folder(
                () -> risks.at(clock.instant())
                        .map(alert -> alert.getId().toString())
                        .distinct()
                        .toList(),
                id -> {
                    Map<String, WindAlert> byRule = new TreeMap<>();
                    risks.of(id, clock.instant())
                            .forEach(alert -> byRule.put(alert.getRule().toString(), alert));
                    return byRule.isEmpty() ? Optional.empty() : Optional.of(Folder.over(byRule, AlertNodes::of));
                });
    }

    /** An alert that is unknown has bad values, so that no client takes them for all clear. */
    private static Node of(WindAlert alert) {
        boolean isKnown = !AlertRecords.UNKNOWN.contentEquals(alert.getState());
        StatusCode quality = isKnown ? StatusCode.GOOD : new StatusCode(StatusCodes.Bad_NoData);
        Instant time = AlertRecords.STALE.contentEquals(requireNonNullElse(alert.getReason(), ""))
                ? alert.getStaleAt()
                : alert.getCutoff();
        Map<String, Node> nodes = new LinkedHashMap<>();
        nodes.put(
                "State",
                new Leaf(alert.getState().toString(), null, "raised, clear or unknown", StatusCode.GOOD, time));
        nodes.put(
                "Raised",
                new Leaf(
                        AlertRecords.RAISED.contentEquals(alert.getState()),
                        null,
                        alert.getDescription().toString(),
                        quality,
                        time));
        nodes.put(
                "Probability",
                new Leaf(
                        requireNonNullElse(alert.getProbability(), Float.NaN),
                        Analog.PROBABILITY,
                        "That of the event at any time in the window, 0 to 1",
                        quality,
                        time));
        Instant likeliest = alert.getLikeliest();
        nodes.put(
                "Likeliest",
                new Leaf(
                        likeliest == null ? DateTime.NULL_VALUE : new DateTime(likeliest),
                        null,
                        "The start of the step in which the event is likeliest",
                        likeliest == null ? new StatusCode(StatusCodes.Bad_NoData) : quality,
                        time));
        return Folder.over(nodes, node -> node);
    }
}
