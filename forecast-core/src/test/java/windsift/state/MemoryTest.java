package windsift.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.fixtures.OpenStorage;

class MemoryTest {
    private final OpenStorage storage = new OpenStorage();

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aTableReadsTheSameThroughAnySavesAndRestores(long seed) {
        var random = new Random(seed);
        int width = 1 + random.nextInt(random.nextBoolean() ? 8 : 700);
        int capacity = 1 + random.nextInt(300);
        List<double[]> rows = new ArrayList<>();
        long oldest = 0;
        Memory memory = Memory.open(storage, "m");
        Table table = memory.table("t", width, capacity);
        for (int move = 0; move < 900; move++) {
            switch (random.nextInt(24)) {
                case 0 -> memory.save();
                case 1 -> table.unloadAllBut(random.nextInt(5));
                case 2 -> {
                    memory.save();
                    memory = Memory.open(storage, "m");
                    table = memory.table("t", width, capacity);
                }
                case 3 -> {
                    oldest = seed % 2 == 0 ? oldest : oldest + random.nextInt(1 + (int) (rows.size() - oldest));
                    table.dropBefore(oldest);
                }
                default -> {
                    rows.add(random.ints(width, -999, 999).asDoubleStream().toArray());
                    table.append(rows.get(rows.size() - 1));
                    oldest = Math.max(oldest, rows.size() - capacity);
                }
            }
            assertThat(table.oldest()).isEqualTo(oldest);
            if (oldest < rows.size()) {
                int row = (int) oldest + random.nextInt((int) (rows.size() - oldest));
                assertThat(table.read(row, new double[width])).isEqualTo(rows.get(row));
            }
        }
        memory.save();
        assertThat(storage.size()).isLessThan(5L * width * capacity + 8000);
        Memory.open(storage, "m").erase();
        assertThat(storage.values).isEmpty();
    }

    @Test
    void arraysOfZerosCanBeLeftOutAndComeBackTheSame() {
        Memory memory = Memory.open(storage, "m");
        memory.longs("rare", 100)[7] = 5;
        memory.doubles("signed", 2)[1] = -0.0;
        memory.saveWithoutZeros();
        assertThat(Memory.open(storage, "m").longs("rare", 100)[7]).isEqualTo(5);

        memory.longs("rare", 100)[7] = 0;
        memory.saveWithoutZeros();
        Memory restored = Memory.open(storage, "m");

        assertThat(storage.size()).isLessThan(100);
        assertThat(restored.longs("rare", 100)).containsOnly(0);
        assertThat(1 / restored.doubles("signed", 2)[1]).isNegative();
    }

    @Test
    void aStoredArrayOfAnotherLengthOrTypeIsRefused() {
        Memory memory = Memory.open(storage, "m");
        memory.doubles("weights", 3);
        memory.save();
        Memory restored = Memory.open(storage, "m");

        assertThatThrownBy(() -> restored.doubles("weights", 4))
                .isInstanceOf(StateException.class)
                .hasMessageContaining("'m/weights' is not a double[4]");
        assertThatThrownBy(() -> restored.floats("weights", 3)).isInstanceOf(StateException.class);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void arraysAndModelsComeBackBitForBitInRecordsOfBoundedSize(long seed) {
        var random = new Random(seed);
        int most = seed % 4 == 0 ? 200_000 : 50;
        long[] longs = random.longs(random.nextInt(most)).toArray();
        double[] doubles = random.longs(random.nextInt(most))
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
        float[][] model = {new float[random.nextInt(most)], {}, {Float.NaN, -0f, random.nextFloat()}};
        Arrays.fill(model[0], random.nextFloat());
        Memory memory = Memory.open(storage, "m");
        System.arraycopy(longs, 0, memory.longs("a", longs.length), 0, longs.length);
        System.arraycopy(doubles, 0, memory.part("p").doubles("a", doubles.length), 0, doubles.length);
        memory.fitted("f").set(new float[][] {new float[150_000]});
        memory.save();
        memory.fitted("f").set(model);
        memory.save();

        Memory twin = Memory.open(storage, "m");
        assertThat(Arrays.equals(twin.longs("a", longs.length), longs)).isTrue();
        assertThat(Arrays.equals(twin.part("p").doubles("a", doubles.length), doubles))
                .isTrue();
        assertThat(Arrays.deepEquals(twin.fitted("f").get(), model)).isTrue();
        assertThat(storage.values.values()).allMatch(value -> value.length < 300_000 && value[0] == Format.VERSION);
        twin.erase();
        assertThat(storage.values).isEmpty();
    }
}
