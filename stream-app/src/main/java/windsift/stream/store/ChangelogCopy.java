package windsift.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;

/** What one store holds of some ids, as its changelog has it. The values lie in a temporary file, so their size costs no heap. */
public final class ChangelogCopy implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int MOST_POLLS_WITHOUT_PROGRESS = 300;

    private record Place(long at, int length) {}

    private final FileChannel file;
    private final NavigableMap<String, Place> places = new TreeMap<>();

    public ChangelogCopy() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("windsift", ".state"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /**
     * Reads the partitions of some ids, up to what is committed now. A topic that does not exist holds nothing.
     *
     * @param isWanted chooses among an id's names
     * @param tick is run often, and may throw to stop
     */
    public void read(Cluster cluster, String topic, Set<String> ids, Predicate<String> isWanted, Runnable tick) {
        try (var consumer = cluster.consumer()) {
            int count = consumer.partitionsFor(topic).size();
            if (count == 0) {
                return;
            }
            // As Kafka chooses the partition of a key.
            consumer.assign(ids.stream()
                    .map(id -> new TopicPartition(topic, Utils.toPositive(Utils.murmur2(id.getBytes(UTF_8))) % count))
                    .distinct()
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            for (int idle = 0;
                    ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue()); ) {
                tick.run();
                var records = consumer.poll(POLL);
                idle = records.isEmpty() ? idle + 1 : 0;
                if (idle == MOST_POLLS_WITHOUT_PROGRESS) {
                    throw new TimeoutException("The topic " + topic + " could not be read to its end");
                }
                // A later record may belong to a transaction of which only a part is read.
                records.partitions()
                        .forEach(partition -> records.records(partition).stream()
                                .filter(record -> record.offset() < ends.getOrDefault(partition, 0L))
                                .forEach(record -> take(record, ids, isWanted)));
            }
        }
    }

    public byte @Nullable [] get(String id, String name) {
        Place place = places.get(SensorStores.key(id, name));
        return place == null ? null : valueAt(place);
    }

    /** The values of an id whose names start with a text, in the order of the names. */
    public Stream<byte[]> valuesOf(String id, String start) {
        String key = SensorStores.key(id, start);
        return places.subMap(key, key + Character.MAX_VALUE).values().stream().map(this::valueAt);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void take(ConsumerRecord<byte[], byte[]> record, Set<String> ids, Predicate<String> isWanted) {
        String key = new String(record.key(), UTF_8);
        int end = key.indexOf('\0');
        if (end < 0 || !ids.contains(key.substring(0, end)) || !isWanted.test(key.substring(end + 1))) {
            return;
        }
        if (record.value() == null) {
            places.remove(key);
            return;
        }
        try {
            places.put(key, new Place(file.position(), record.value().length));
            for (var bytes = ByteBuffer.wrap(record.value()); bytes.hasRemaining(); ) {
                file.write(bytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private byte[] valueAt(Place place) {
        var value = new byte[place.length()];
        try {
            for (var bytes = ByteBuffer.wrap(value); bytes.hasRemaining(); ) {
                file.read(bytes, place.at() + bytes.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return value;
    }
}
