package windsift.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.state.Storage.Section;

/**
 * Named arrays as bytes: the total size, then for each array its name, a letter for its type, its length and its
 * values. The bytes are cut into pages, so that no record nears Kafka's size limit whatever the settings.
 */
final class ArraysCodec {
    static final int PAGE_BYTES = 256 * 1024;

    private ArraysCodec() {}

    static int size(Map<String, Object> arrays) {
        int size = Integer.BYTES;
        for (var entry : arrays.entrySet()) {
            size += 2 + entry.getKey().length() + Integer.BYTES + valueBytes(entry.getValue());
        }
        return size;
    }

    static boolean isZero(Object array) {
        long bits = 0;
        if (array instanceof float[] floats) {
            for (float value : floats) {
                bits |= Float.floatToRawIntBits(value);
            }
        } else if (array instanceof double[] doubles) {
            for (double value : doubles) {
                bits |= Double.doubleToRawLongBits(value);
            }
        } else {
            for (long value : (long[]) array) {
                bits |= value;
            }
        }
        return bits == 0;
    }

    private static int valueBytes(Object array) {
        return array instanceof float[] floats
                ? 4 * floats.length
                : 8 * (array instanceof double[] doubles ? doubles.length : ((long[]) array).length);
    }

    static void write(Storage storage, String name, Map<String, Object> arrays) {
        int size = size(arrays);
        ByteBuffer buffer = Format.allocate(size).putInt(size);
        arrays.forEach((key, array) -> {
            buffer.put((byte) key.length()).put(key.getBytes(UTF_8));
            if (array instanceof double[] doubles) {
                buffer.put((byte) 'D').putInt(doubles.length).asDoubleBuffer().put(doubles);
            } else if (array instanceof float[] floats) {
                buffer.put((byte) 'F').putInt(floats.length).asFloatBuffer().put(floats);
            } else if (array instanceof long[] longs) {
                buffer.put((byte) 'L').putInt(longs.length).asLongBuffer().put(longs);
            }
            buffer.position(buffer.position() + valueBytes(array));
        });
        byte[] whole = Format.bytes(buffer);
        if (size <= PAGE_BYTES) {
            storage.put(Section.CURRENT, name, whole);
            return;
        }
        for (int at = 0; at < size; at += PAGE_BYTES) {
            int count = Math.min(PAGE_BYTES, size - at);
            storage.put(
                    Section.CURRENT,
                    page(name, at),
                    Format.bytes(Format.allocate(count).put(whole, 1 + at, count)));
        }
    }

    static Map<String, Object> read(Storage storage, String name, byte @Nullable [] first) {
        Map<String, Object> arrays = new LinkedHashMap<>();
        if (first == null) {
            return arrays;
        }
        ByteBuffer buffer = Format.open(first, name);
        int size = buffer.getInt();
        if (size > PAGE_BYTES) {
            buffer = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < size; at += PAGE_BYTES) {
                buffer.put(Format.open(storage.get(Section.CURRENT, page(name, at)), page(name, at)));
            }
            buffer.position(Integer.BYTES);
        }
        while (buffer.hasRemaining()) {
            byte[] key = new byte[Byte.toUnsignedInt(buffer.get())];
            Object array = readArray(buffer.get(key));
            arrays.put(new String(key, UTF_8), array);
            buffer.position(buffer.position() + valueBytes(array));
        }
        return arrays;
    }

    private static Object readArray(ByteBuffer buffer) {
        byte type = buffer.get();
        int length = buffer.getInt();
        switch (type) {
            case 'D' -> {
                var doubles = new double[length];
                buffer.asDoubleBuffer().get(doubles);
                return doubles;
            }
            case 'F' -> {
                var floats = new float[length];
                buffer.asFloatBuffer().get(floats);
                return floats;
            }
            case 'L' -> {
                var longs = new long[length];
                buffer.asLongBuffer().get(longs);
                return longs;
            }
            default -> throw StateException.damage("it has an array of type " + type);
        }
    }

    static void delete(Storage storage, String name) {
        byte[] first = storage.get(Section.CURRENT, name);
        int size = first == null ? 0 : Format.open(first, name).getInt();
        for (int at = 0; at < size; at += PAGE_BYTES) {
            storage.delete(Section.CURRENT, page(name, at));
        }
    }

    private static String page(String name, int at) {
        return at == 0 ? name : name + "#" + at / PAGE_BYTES;
    }
}
