package windsift.stream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An application's folder of local state, which is only a copy of the changelogs. Kafka Streams brings it up to date from where
 * it had got to. But Kafka drops the record of a deletion after a while, so an old copy would keep what was deleted since, such
 * as a forgotten sensor (KIP-1259). A file beside the folder therefore says when it was last current.
 */
final class LocalState {
    private static final Logger LOG = LoggerFactory.getLogger(LocalState.class);
    private static final Duration BETWEEN_MARKS = Duration.ofMinutes(1);

    private final Path folder;
    private final Path mark;
    private final InstantSource clock;

    /** Half of a deletion's life, which leaves the other half for the restore. */
    private final Duration mostAge;

    private Instant marked = Instant.EPOCH;

    LocalState(Path folder, Duration tombstoneLife, InstantSource clock) {
        this.folder = folder;
        this.clock = clock;
        mark = folder.resolveSibling(folder.getFileName() + ".current");
        mostAge = tombstoneLife.dividedBy(2);
    }

    /** Removes what is too old or damaged, so that it is restored. The caller must hold the folder's lock. */
    void discardUnusable() {
        try {
            List<Path> tasks = DamagedStores.foldersIn(folder);
            Instant current = lastCurrent(tasks);
            if (!tasks.isEmpty() && isOutdatedAfter(Duration.between(current, clock.instant()))) {
                LOG.warn(
                        "The local state in {} is from {}, which is too old. It is restored from Kafka.",
                        folder,
                        current);
                for (Path task : tasks) {
                    Utils.delete(task.toFile());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        DamagedStores.discardIn(folder);
    }

    boolean isOutdatedAfter(Duration age) {
        return age.compareTo(mostAge) > 0;
    }

    /** One thread calls this every few seconds while the state follows the changelogs. */
    void markCurrent() {
        Instant now = clock.instant();
        if (Duration.between(marked, now).abs().compareTo(BETWEEN_MARKS) >= 0) {
            try {
                Files.writeString(mark, now.toString());
                marked = now;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Without a mark, as after an upgrade, the newest file tells. */
    private Instant lastCurrent(List<Path> tasks) throws IOException {
        try {
            return Instant.parse(Files.readString(mark));
        } catch (NoSuchFileException | DateTimeParseException unmarked) {
            long newest = 0;
            for (Path task : tasks) {
                try (Stream<Path> files = Files.walk(task)) {
                    newest = files.mapToLong(file -> file.toFile().lastModified())
                            .reduce(newest, Math::max);
                }
            }
            return Instant.ofEpochMilli(newest);
        }
    }
}
