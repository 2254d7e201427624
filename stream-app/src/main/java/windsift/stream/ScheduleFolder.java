package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.avro.WindSchedule;
import windsift.wire.ScheduleCsv;

/**
 * Writes each schedule as a CSV file that appears whole. A hidden file notes how far it has got, so one that has been taken away does not come back.
 * While the folder cannot be written, the schedules wait.
 */
final class ScheduleFolder {
    private static final Logger LOG = LoggerFactory.getLogger(ScheduleFolder.class);
    private static final String POSITION = ".position";
    private static final DateTimeFormatter GATE =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final int LONGEST_NAME = 150;

    private record Waiting(String partition, long offset, WindSchedule schedule) {}

    private final Path folder;
    private final String topicId;

    /** By partition, the offset of the last that was written. */
    private final Properties written = new Properties();

    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private boolean isFailing;

    /** The topic's id tells it from an earlier one of the same name, whose offsets mean nothing now. */
    ScheduleFolder(Path folder, String topicId) {
        this.folder = folder;
        this.topicId = topicId;
        try {
            Path position = Files.createDirectories(folder).resolve(POSITION);
            if (Files.exists(position)) {
                written.load(new StringReader(Files.readString(position)));
            }
            savePosition();
        } catch (IOException e) {
            throw new ConfigException(
                    "The folder " + folder + " cannot be written. Choose another with --schedule-dir.");
        }
    }

    void add(ConsumerRecord<?, ?> record, WindSchedule schedule) {
        waiting.add(new Waiting(topicId + "." + record.partition(), record.offset(), schedule));
    }

    void write() {
        try {
            for (; !waiting.isEmpty(); waiting.remove()) {
                Waiting next = waiting.element();
                if (next.offset() > Long.parseLong(written.getProperty(next.partition(), "-1"))) {
                    WindSchedule it = next.schedule();
                    replace(
                            nameOf(it),
                            ScheduleCsv.header(it.getQuantiles()) + ScheduleCsv.USUAL.rows(it, period -> Double.NaN));
                    written.setProperty(next.partition(), Long.toString(next.offset()));
                    savePosition();
                }
            }
            isFailing = false;
        } catch (IOException e) {
            if (!isFailing) {
                LOG.warn("Cannot write a schedule to {}, and keeps trying: {}", folder, e.toString());
            }
            isFailing = true;
        }
    }

    /** An id can be anything, so it is encoded as in an address. One too long for a name is cut, and told apart by a hash. */
    static String nameOf(WindSchedule schedule) {
        String id = URLEncoder.encode(schedule.getId().toString(), UTF_8)
                .replace("*", "%2A")
                .replaceFirst("^\\.", "%2E");
        String fitting = id.length() <= LONGEST_NAME
                ? id
                : id.substring(0, LONGEST_NAME) + "~" + UUID.nameUUIDFromBytes(id.getBytes(UTF_8));
        return fitting + "_" + schedule.getDay() + "_" + GATE.format(schedule.getGate()) + ".csv";
    }

    private void savePosition() throws IOException {
        var text = new StringWriter();
        written.store(text, "How far windsift has written the schedules. Without this file, it writes all again.");
        replace(POSITION, text.toString());
    }

    private void replace(String name, String text) throws IOException {
        Path part = folder.resolve("." + UUID.randomUUID() + ".part");
        try {
            Files.writeString(
                    part, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(part, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
