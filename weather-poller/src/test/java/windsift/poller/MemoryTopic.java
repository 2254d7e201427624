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

    List<Run> runsOf(String sensorId) {
        return entries.stream()
                .filter(entry -> entry.sensorId().equals(sensorId))
                .map(Entry::run)
                .toList();
    }

    /** The sensor of each run, in the order of publication. */
    List<String> sensorIds() {
        return entries.stream().map(Entry::sensorId).toList();
    }

    @Override
    public void readSince(Instant since, Set<String> sensorIds, BiConsumer<String, Run> reader) {
        entries.stream()
                .filter(entry -> sensorIds.contains(entry.sensorId())
                        && !entry.run().issued().isBefore(since))
                .forEach(entry -> reader.accept(entry.sensorId(), entry.run()));
    }

    @Override
    public void publish(Map<String, Run> runs) {
        runs.forEach((sensorId, run) -> {
            entries.add(new Entry(sensorId, run));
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
