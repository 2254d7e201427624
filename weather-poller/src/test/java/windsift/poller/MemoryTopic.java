package windsift.poller;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import windsift.weather.Run;

/** A weather topic in a list. */
final class MemoryTopic implements RunTopic {
    private record Entry(String sensorId, Run run) {}

    private final List<Entry> entries = new ArrayList<>();
    private RuntimeException nextFailure;

    /** Makes the next publication fail after its first run is stored. */
    void failOnce(RuntimeException failure) {
        nextFailure = failure;
    }

    /** Those at the lowest height. */
    List<Run> runsOf(String sensorId) {
        return allOf(sensorId).stream()
                .filter(run -> run.source().heightMetres() == 10)
                .toList();
    }

    List<Run> allOf(String sensorId) {
        return entries.stream()
                .filter(entry -> entry.sensorId().equals(sensorId))
                .map(Entry::run)
                .toList();
    }

    /** The sensor of each run at that height, in the order of publication. */
    List<String> sensorIds() {
        return entries.stream()
                .filter(entry -> entry.run().source().heightMetres() == 10)
                .map(Entry::sensorId)
                .toList();
    }

    @Override
    public void readSince(Instant since, Set<String> sensorIds, BiConsumer<String, Run> reader) {
        entries.stream()
                .filter(entry -> sensorIds.contains(entry.sensorId())
                        && !entry.run().issued().isBefore(since))
                .forEach(entry -> reader.accept(entry.sensorId(), entry.run()));
    }

    @Override
    public void publish(List<Map.Entry<String, Run>> runs) {
        runs.forEach(run -> {
            entries.add(new Entry(run.getKey(), run.getValue()));
            if (nextFailure != null) {
                RuntimeException failure = nextFailure;
                nextFailure = null;
                throw failure;
            }
        });
    }

    @Override
    public void close() {}
}
