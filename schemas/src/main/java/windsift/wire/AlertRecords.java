package windsift.wire;

import java.time.Instant;
import java.util.Locale;
import windsift.alert.Alert;
import windsift.alert.Chance;
import windsift.alert.Rule;
import windsift.avro.WindAlert;
import windsift.forecast.Forecast;

/** Turns alerts into the records that are published, and says how those stand later. */
public final class AlertRecords {
    public static final String RAISED = Alert.State.RAISED.word();
    public static final String UNKNOWN = Alert.State.UNKNOWN.word();
    public static final String CLEAR = Alert.State.CLEAR.word();
    public static final String STALE = "its forecast is overdue";

    private AlertRecords() {}

    public static Instant staleAt(Forecast forecast) {
        return Staleness.lastFreshMoment(forecast.cutoff(), forecast.step().iso(), forecast.periodSteps());
    }

    public static WindAlert of(Alert alert, Instant staleAt) {
        Rule rule = alert.rule();
        Chance chance = alert.chance();
        return new WindAlert(
                alert.id(),
                rule.name(),
                alert.state().word(),
                alert.reason(),
                rule.description(),
                rule.target().name().toLowerCase(Locale.ROOT),
                rule.event().word(),
                Double.isNaN(alert.value()) ? null : (float) alert.value(),
                rule.probability(),
                chance == null ? null : chance.probability(),
                chance == null ? null : chance.likeliest(),
                alert.cutoff(),
                alert.until(),
                alert.since(),
                staleAt,
                alert.isHappening(),
                alert.hasHappened());
    }

    /** That of a rule whose id has no forecast. */
    public static WindAlert unheard(Rule rule, Instant now) {
        return of(
                new Alert(
                        rule.id(),
                        rule,
                        rule.value().of(Double.NaN),
                        Alert.State.UNKNOWN,
                        "it has no forecast",
                        now,
                        now,
                        now,
                        null,
                        false,
                        null,
                        false),
                now);
    }

    /** A record as it stands at some time. It turns unknown by itself, so that a forecaster which hangs leaves nothing clear. */
    public static WindAlert at(Instant now, WindAlert alert) {
        if (!now.isAfter(alert.getStaleAt())) {
            return alert;
        }
        return WindAlert.newBuilder(alert)
                .setState(UNKNOWN)
                .setReason(STALE)
                .setProbability(null)
                .setLikeliest(null)
                .setHappening(false)
                .setSince(UNKNOWN.contentEquals(alert.getState()) ? alert.getSince() : alert.getCutoff())
                .build();
    }

    /** Tells one id's and rule's from all others. Neither has a control character. */
    public static String keyOf(WindAlert alert) {
        return alert.getId() + "\0" + alert.getRule();
    }
}
