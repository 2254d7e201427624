package windsift.backtest;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import windsift.avro.WindAlert;
import windsift.output.AlertJoin;
import windsift.wire.AlertRecords;

/** How one rule did for one id. */
final class AlertScores {
    /** The edges of the groups of probabilities whose reliability is shown. */
    static final double[] EDGES = {0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 1};

    /** The sums over some windows with outcomes. */
    static final class Windows {
        long count;
        double probabilities;
        double outcomes;
        double squaredMisses;

        void add(double probability, double outcome) {
            count++;
            probabilities += probability;
            outcomes += outcome;
            squaredMisses += (probability - outcome) * (probability - outcome);
        }
    }

    final String rule;
    final String description;
    final Windows all = new Windows();

    /** The same windows, by whether it happened in the one before. */
    final Windows persistence = new Windows();

    final List<Windows> byProbability =
            Stream.generate(Windows::new).limit(EDGES.length - 1L).toList();

    /** For each event that was warned of, how long before its first step's end the alert had been raised. */
    final List<Duration> warnings = new ArrayList<>();

    long missed;
    long alerts;
    long falseAlarms;

    private Instant lastHappening = Instant.MIN;
    private boolean hasHappenedLast;

    // Of the last alert that was raised: its first cutoff, the end of its last window, and whether any of its windows
    // had the event.
    private Instant raisedAt = Instant.MIN;
    private Instant warnedUntil = Instant.MIN;
    private boolean isRaised;
    private boolean isFalseSoFar;
    private boolean isProven;

    AlertScores(WindAlert first) {
        rule = first.getRule().toString();
        description = first.getDescription().toString();
    }

    void add(AlertJoin.Row row) {
        WindAlert alert = row.alert();
        countEvent(alert);
        countAlert(row);
        hasHappenedLast = requireNonNullElse(alert.getHappened(), hasHappenedLast);
        Boolean hasHappened = row.hasHappened();
        if (hasHappened != null && !AlertRecords.UNKNOWN.contentEquals(alert.getState())) {
            double probability = alert.getProbability();
            double outcome = hasHappened ? 1 : 0;
            all.add(probability, outcome);
            persistence.add(hasHappenedLast ? 1 : 0, outcome);
            byProbability
                    .get((int) Arrays.stream(EDGES, 1, EDGES.length - 1)
                            .filter(edge -> edge <= probability)
                            .count())
                    .add(probability, outcome);
        }
    }

    /** The sum of the squared misses of always giving this id's own frequency, which is known only afterwards. */
    double climatologyMisses() {
        return all.count == 0 ? 0 : all.outcomes * (1 - all.outcomes / (double) all.count);
    }

    /** An event begins where it has not happened for a window's length. */
    private void countEvent(WindAlert alert) {
        if (!alert.getHappening()) {
            return;
        }
        Instant now = alert.getCutoff();
        if (lastHappening.isBefore(now.minus(Duration.between(now, alert.getUntil())))) {
            if (warnedUntil.isBefore(now)) {
                missed++;
            } else {
                warnings.add(Duration.between(raisedAt, now));
            }
        }
        lastHappening = now;
    }

    /** An alert is false if a window of it has passed without the event, and none has had it. */
    private void countAlert(AlertJoin.Row row) {
        WindAlert alert = row.alert();
        if (!AlertRecords.RAISED.contentEquals(alert.getState())) {
            isRaised &= AlertRecords.UNKNOWN.contentEquals(alert.getState());
            return;
        }
        if (!isRaised) {
            alerts++;
            raisedAt = alert.getCutoff();
            isRaised = true;
            isFalseSoFar = false;
            isProven = false;
        }
        warnedUntil = alert.getUntil();
        isProven |= Boolean.TRUE.equals(row.hasHappened());
        boolean isFalse = !isProven && (isFalseSoFar || row.hasHappened() != null);
        falseAlarms += (isFalse ? 1 : 0) - (isFalseSoFar ? 1 : 0);
        isFalseSoFar = isFalse;
    }
}
