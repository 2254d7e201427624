package windsift.stream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes the local state that cannot be opened, so that it is restored from the changelogs. Kafka Streams deletes a task's files one by one after any
 * unclean stop. A kill in the midst of that leaves half a store, at which it would fail at every start.
 */
final class DamagedStores {
    private static final Logger LOG = LoggerFactory.getLogger(DamagedStores.class);

    private DamagedStores() {}

    /** The caller must hold the lock of the folder, which has a folder for each task. */
    static void discardIn(Path applicationFolder) {
        RocksDB.loadLibrary();
        try {
            for (Path task : foldersIn(applicationFolder)) {
                Optional<String> damage = foldersIn(task.resolve("rocksdb")).stream()
                        .flatMap(store -> damageOf(store).stream())
                        .findFirst();
                if (damage.isPresent()) {
                    LOG.warn("The local state in {} is damaged, and is restored from Kafka. {}", task, damage.get());
                    Utils.delete(task.toFile());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Optional<String> damageOf(Path store) {
        List<ColumnFamilyHandle> handles = new ArrayList<>();
        List<ColumnFamilyDescriptor> families = new ArrayList<>();
        try (var listing = new Options();
                var options = new DBOptions()) {
            RocksDB.listColumnFamilies(listing, store.toString())
                    .forEach(name -> families.add(new ColumnFamilyDescriptor(name)));
            try (RocksDB unused = families.isEmpty()
                    ? RocksDB.openReadOnly(listing, store.toString())
                    : RocksDB.openReadOnly(options, store.toString(), families, handles)) {
                handles.forEach(ColumnFamilyHandle::close);
            }
            return Optional.empty();
        } catch (RocksDBException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        } finally {
            families.forEach(family -> family.getOptions().close());
        }
    }

    static List<Path> foldersIn(Path parent) throws IOException {
        if (!Files.isDirectory(parent)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(parent)) {
            return all.filter(Files::isDirectory).toList();
        }
    }
}
