package windsift.cli;

import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import windsift.avro.WindReading;
import windsift.cluster.RunPublisher;
import windsift.feed.Publisher;
import windsift.feed.Replay;
import windsift.feed.TameHistory;
import windsift.history.History;
import windsift.history.Track;
import windsift.history.WeatherFile;
import windsift.step.StepLength;

/**
 * The rows of a history that are to be sent, and how.
 *
 * @param isLast whether a row is the last of its sensor
 */
record PlannedReplay(Replay replay, Iterable<WindReading> rows, long size, Predicate<WindReading> isLast) {
    static PlannedReplay ofAll(History history, Replay replay) {
        Map<String, Instant> lastTimes =
                history.tracks().stream().collect(Collectors.toMap(Track::sensorId, Track::last));
        return new PlannedReplay(
                replay,
                history::inTimeOrder,
                history.size(),
                row -> row.getTimestamp().equals(lastTimes.get(row.getSensorId().toString())));
    }

    static PlannedReplay of(TameHistory history, Replay replay) {
        return new PlannedReplay(
                replay,
                history::inTimeOrder,
                history.size(),
                row -> history.lastOf(row.getSensorId().toString()).equals(Optional.of(row)));
    }

    void send(Publisher publisher, Runnable tick) throws InterruptedException {
        replay.send(rows.iterator(), publisher, tick);
    }

    /** Sends the weather runs, which must come before the readings, and returns how many. */
    long sendRuns(WeatherFile runs, History history, Configuration configuration, Runnable tick) {
        try (var publisher = new RunPublisher(configuration.cluster())) {
            Map<String, Instant> ends = new TreeMap<>();
            for (Track track : history.tracks()) {
                StepLength step = configuration.settingsFor(track).step();
                Instant end = step.startOf(step.indexOf(track.last()) + 1);
                ends.put(track.sensorId(), end);
                // Members get copies, since the forecaster need not know the farm. Under its id, the runs serve those
                // that join.
                runs.farms()
                        .last()
                        .farmOf(track.sensorId())
                        .ifPresent(farm -> ends.merge(farm, end, BinaryOperator.maxBy(Comparator.naturalOrder())));
            }
            ends.forEach((id, end) -> replay.sendRuns(id, runs.runsOf(id), end, publisher, tick));
            publisher.flush();
            return publisher.acknowledged();
        }
    }

    void warm(Publisher publisher, Runnable tick) throws InterruptedException {
        replay.warm(rows.iterator(), isLast, publisher, tick);
    }
}
