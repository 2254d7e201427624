package windsift.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;

class LogTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 4, 16, Log.NO_PIECES})
    void itHoldsWhatAListWouldThroughSavesAndRestoresAndLeavesNothingBehind(long pieceEntries) {
        var random = new Random(pieceEntries);
        var storage = new OpenStorage();
        var range = new long[2];
        var log = new Log(storage, "log", range, pieceEntries);
        List<Long> expected = new ArrayList<>();
        for (int turn = 0; turn < 3000; turn++) {
            int held = (int) (log.end() - log.oldest());
            switch (random.nextInt(40)) {
                case 0 -> log.dropBefore(log.oldest() + random.nextInt(held + 1));
                case 1 -> log.dropFrom(log.end() - random.nextInt(held + 1));
                case 2, 3, 4 -> log.save();
                case 5, 6 -> {
                    log.save();
                    log = new Log(storage, "log", range, pieceEntries);
                }
                default -> {
                    long value = random.nextLong() >> random.nextInt(64);
                    expected.add((int) log.end(), value);
                    log.append(new Out().number(value).toBytes());
                }
            }
            for (long number = log.oldest(); number < log.end(); number++) {
                assertThat(log.read(number).number()).isEqualTo(expected.get((int) number));
            }
            assertThat(log.has(log.oldest() - 1) || log.has(log.end())).isFalse();
        }
        log.erase();
        assertThat(storage.values).isEmpty();
    }

    @Test
    void anEntryIsWrittenOnceByItselfAndOnceInItsPiece() {
        var storage = new OpenStorage();
        var log = new Log(storage, "log", new long[2], 100);
        byte[] entry = new Out().floats(new float[10]).toBytes();
        for (int i = 0; i < 1000; i++) {
            log.append(entry);
            log.save();
        }
        assertThat(storage.values).hasSize(10);
        assertThat(storage.bytesWritten).isLessThan(2 * 1000L * (entry.length + 1));
    }
}
