package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

class DamagedStoresTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"CURRENT", "MANIFEST-*", "*.sst"})
    void aTaskWhoseStoreLacksAFileIsRemovedAndTheOthersStay(String lost) throws Exception {
        Path whole = store("1_0");
        try (var files = Files.newDirectoryStream(store("1_1"), lost)) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
        DamagedStores.discardIn(folder);
        assertThat(folder.resolve("1_1")).doesNotExist();
        assertThat(whole).isDirectoryContaining("glob:**.sst");
    }

    /** Like those of Kafka Streams, it has its values in a second column family. */
    private Path store(String task) throws Exception {
        Path path = Files.createDirectories(folder.resolve(task + "/rocksdb/current"));
        try (var options = new Options().setCreateIfMissing(true);
                RocksDB store = RocksDB.open(options, path.toString());
                ColumnFamilyHandle family = store.createColumnFamily(new ColumnFamilyDescriptor(new byte[] {'a'}));
                var flush = new FlushOptions()) {
            store.put(family, new byte[1], new byte[1]);
            store.flush(flush, family);
        }
        return path;
    }
}
