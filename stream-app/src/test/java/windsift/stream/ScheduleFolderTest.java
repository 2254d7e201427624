package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.SchedulePeriod;
import windsift.avro.WindSchedule;

class ScheduleFolderTest {
    private static final Instant GATE = Instant.parse("2024-03-01T09:00:00Z");

    @TempDir
    Path folder;

    private static void add(ScheduleFolder files, String id, long offset) {
        var period = new SchedulePeriod(
                GATE.plusSeconds(54_000), GATE.plusSeconds(140_400), 5f, List.of(4f), 5f, null, true);
        files.add(
                new ConsumerRecord<>("schedules", 0, offset, id, ""),
                new WindSchedule(
                        id,
                        GATE,
                        "2024-03-02",
                        "UTC",
                        GATE,
                        false,
                        "weather",
                        GATE,
                        List.of(),
                        null,
                        null,
                        0,
                        List.of(),
                        List.of(2.5f),
                        List.of(period)));
        files.write();
    }

    @Test
    void anIdStaysAName() {
        add(new ScheduleFolder(folder, "topic"), "../=a", 0);
        assertThat(folder.toFile().list()).containsOnly(".position", "%2E.%2F%3Da_2024-03-02_20240301T0900Z.csv");
    }

    @Test
    void aFileThatWasTakenDoesNotComeBackUnlessTheTopicIsNew() throws IOException {
        Path file = folder.resolve("a_2024-03-02_20240301T0900Z.csv");
        add(new ScheduleFolder(folder, "topic"), "a", 0);
        assertThat(file)
                .hasContent(
                        "unique_id,gate,ds,y,expected,q02.5\na,2024-03-01T09:00:00Z,2024-03-02T00:00:00Z,,5.000,4.000");
        Files.delete(file);
        add(new ScheduleFolder(folder, "topic"), "a", 0);
        assertThat(file).doesNotExist();
        add(new ScheduleFolder(folder, "other"), "a", 0);
        assertThat(file).exists();
    }

    @Test
    void schedulesWaitWhileTheFolderIsAway() throws IOException {
        var files = new ScheduleFolder(folder.resolve("bids"), "topic");
        Files.move(folder.resolve("bids"), folder.resolve("away"));
        add(files, "a", 0);
        Files.move(folder.resolve("away"), folder.resolve("bids"));
        files.write();
        assertThat(folder.resolve("bids")).isDirectoryContaining("glob:**/a_*.csv");
    }
}
