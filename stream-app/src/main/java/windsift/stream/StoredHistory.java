package windsift.stream;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.farm.FarmForecaster;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.journal.Excerpt;
import windsift.journal.KnownLimit;
import windsift.journal.ModelKeeper;
import windsift.plant.Limit;
import windsift.settings.SettingTable;
import windsift.state.BufferedStorage;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.stream.store.ChangelogCopy;
import windsift.stream.store.FarmStore;
import windsift.stream.store.SensorStores;
import windsift.stream.time.RunInbox;
import windsift.upgrade.SensorUpgrade;
import windsift.weather.Notice;
import windsift.weather.Run;

/** The histories of some ids, read from an application's changelogs. The application may be running or not, and nothing of it is changed. */
public final class StoredHistory implements AutoCloseable {
    private final Settings settings;
    private final BiConsumer<String, String> onDamage;
    private final ChangelogCopy waiting = new ChangelogCopy();
    private final ChangelogCopy current = new ChangelogCopy();
    private final ChangelogCopy history = new ChangelogCopy();
    private final ChangelogCopy farms = new ChangelogCopy();

    /**
     * Prepares to {@link #read}.
     *
     * @param settings with the step that the state was made with
     * @param onDamage hears the id and the name of each part that cannot be read, and is left out
     */
    public StoredHistory(Settings settings, BiConsumer<String, String> onDamage) throws IOException {
        // Whatever is stored is shown, even if these settings would keep less.
        this.settings = settings.with(SettingTable.HISTORY_RETENTION.key(), "36500d");
        this.onDamage = onDamage;
    }

    /** Fetches what is committed of some ids. The tick is run often, and may throw to stop. */
    public void read(Cluster cluster, String applicationId, Set<String> ids, Runnable tick) {
        // A run moves from the inbox to the history, so in this order none is missed.
        waiting.read(
                cluster,
                SensorStores.changelogTopic(applicationId, SensorStores.REORDER),
                ids,
                name -> name.startsWith(RunInbox.PREFIX),
                tick);
        Map.of(Section.CURRENT, current, Section.HISTORY, history)
                .forEach((section, copy) -> copy.read(
                        cluster,
                        SensorStores.changelogTopic(applicationId, SensorStores.nameOf(section)),
                        ids,
                        name -> !name.startsWith(ModelKeeper.NAME),
                        tick));
        farms.read(
                cluster,
                SensorStores.changelogTopic(applicationId, FarmStore.NAME),
                ids,
                FarmStore.nameOf(Section.CURRENT, FarmForecaster.ROSTER)::equals,
                tick);
    }

    /** An id's steps, runs and limits, with those that still wait for their steps. */
    public Archive of(String id) {
        Storage storage = SensorUpgrade.of(new BufferedStorage(storageOf(id)), settings);
        Archive archive = SensorForecaster.archiveIn(storage, settings, part -> onDamage.accept(id, part));
        waiting.valuesOf(id, RunInbox.PREFIX).forEach(value -> {
            Notice notice = RunInbox.noticeIn(value);
            archive.add(
                    notice instanceof Run run
                            ? Excerpt.of(run)
                            : Excerpt.of(new KnownLimit((Limit) notice, Long.MAX_VALUE)));
        });
        return archive;
    }

    /** Whether an id is that of a farm which has state. */
    public boolean isFarm(String id) {
        return farms.get(id, FarmStore.nameOf(Section.CURRENT, FarmForecaster.ROSTER)) != null;
    }

    @Override
    public void close() throws IOException {
        for (ChangelogCopy copy : List.of(waiting, current, history, farms)) {
            copy.close();
        }
    }

    private Storage storageOf(String id) {
        return new Storage() {
            @Override
            public byte @Nullable [] get(Section section, String name) {
                return section == Section.FITTED
                        ? null
                        : (section == Section.CURRENT ? current : history).get(id, name);
            }

            @Override
            public void put(Section section, String name, byte[] value) {
                throw new UnsupportedOperationException();
            }

            @Override
            public void delete(Section section, String name) {
                throw new UnsupportedOperationException();
            }
        };
    }
}
