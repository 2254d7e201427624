package windsift.cli;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import windsift.cluster.Cluster;
import windsift.forecast.Settings;
import windsift.stream.StoredHistory;
import windsift.stream.store.StateGuard;
import windsift.wire.SensorIds;

/** Opens a forecaster's stored histories for a command. */
final class StoredHistories {
    private StoredHistories() {}

    /** Those of some ids. Each part that is damaged is named when it is met. */
    static StoredHistory read(
            Cluster cluster, String applicationId, Settings settings, Set<String> ids, Terminal terminal)
            throws IOException {
        Set<String> named = new HashSet<>();
        var stored = new StoredHistory(settings, (id, part) -> {
            if (named.add(id + " " + part)) {
                terminal.warn("The part " + part + " of the history of " + id + " is damaged, and is left out.");
            }
        });
        try {
            stored.read(cluster, applicationId, ids, terminal::throwIfStopped);
        } catch (RuntimeException e) {
            stored.close();
            throw e;
        }
        return stored;
    }

    /** The configured settings, with the step that an application's state was made with. */
    static Settings settingsOf(Configuration configuration, String applicationId) {
        Settings settings = configuration.settings();
        return StateGuard.storedStep(configuration.cluster(), applicationId)
                .map(step -> settings.with("step", step.toString()))
                .orElse(settings);
    }

    static void requireIds(Set<String> ids, String consequence) {
        ids.forEach(id -> SensorIds.flawIn(id).ifPresent(flaw -> {
            throw new UsageException("An id " + flaw + ". " + consequence);
        }));
    }
}
