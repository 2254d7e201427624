package windsift.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;

class TimelineTest {
    private final OpenStorage storage = new OpenStorage();
    private final List<String> damaged = new ArrayList<>();

    private Timeline open(int pieces) {
        return new Timeline(
                storage, "t", new Timeline.Rules(100, pieces, (earlier, later) -> later), damaged::add, time -> {});
    }

    private void fill(int pieces, LongStream times) {
        Timeline timeline = open(pieces);
        times.forEach(time -> {
            timeline.put(time, new byte[] {(byte) time});
            timeline.save();
        });
    }

    private List<Long> times(int pieces) {
        return open(pieces).from(Long.MIN_VALUE).map(Map.Entry::getKey).toList();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void valuesInAnyOrderComeBackSortedAcrossRestoresAndEraseLeavesNothing(long seed) {
        var random = new Random(seed);
        NavigableMap<Long, Byte> expected = new TreeMap<>();
        Timeline timeline = open(100);
        for (int i = 0; i < 2000; i++) {
            long time = random.nextInt(3000) - 1000L;
            expected.put(time, (byte) i);
            timeline.put(time, new byte[] {(byte) i});
            if (random.nextInt(20) == 0) {
                timeline.save();
                timeline = open(100);
            }
        }

        assertThat(timeline.from(-250).map(it -> Map.entry(it.getKey(), it.getValue()[0])))
                .containsExactlyElementsOf(expected.tailMap(-250L).entrySet());
        assertThat(timeline.timesBefore(777))
                .containsExactlyElementsOf(expected.headMap(777L, false).descendingKeySet());
        timeline.erase();
        assertThat(storage.values).isEmpty();
        assertThat(damaged).isEmpty();
    }

    @Test
    void theOldestPiecesMakeRoomButATimeFarAheadTakesOnlyOne() {
        fill(4, LongStream.concat(LongStream.of(1L << 40), LongStream.range(0, 1000)));

        assertThat(times(4)).hasSize(301).startsWith(700L).endsWith(999L, 1L << 40);
    }

    @Test
    void whatIsDamagedOrLostIsNamedAndTheRestIsUsed() {
        fill(100, LongStream.range(0, 520));
        storage.values.get("HISTORY t#1")[20] ^= 4;
        storage.values.remove("HISTORY t#3");
        storage.values.get("HISTORY t/2")[0] = 99;

        assertThat(times(100)).hasSize(319).contains(99L, 200L, 299L, 400L, 513L, 515L);
        assertThat(damaged).containsExactly("t/2", "t#1", "t#3");
    }

    @Test
    void aPieceStaysBelowKafkasLargestRecord() {
        Timeline timeline = open(100);
        var value = new byte[30_000];
        for (int time = 0; time < 100; time++) {
            new Random(time).nextBytes(value);
            timeline.put(time, value);
        }
        timeline.save();

        assertThat(storage.values.values()).allMatch(stored -> stored.length < 600_000);
        assertThat(times(100)).hasSize(17).endsWith(99L);
    }
}
