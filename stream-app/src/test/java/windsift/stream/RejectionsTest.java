package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.stream.store.OriginalRecord;

class RejectionsTest {
    @Test
    void aRejectionNamesItsSensorWhereverThatCanBeFound(@TempDir Path folder) {
        try (var rig = new Rig(folder)) {
            rig.send("impossible", 0, 500);
            rig.readings.pipeInput("gateway", "{\"sensor_id\":\"in-value\",\"timestamp\":\"noon\"}");
            rig.readings.pipeInput("in-key", "garbage");
            rig.weather.pipeInput("{\"sensor_id\":\"in-run\"}");
            rig.readings.pipeInput("line\nbreak", "garbage");

            var rejected = rig.rejected();
            assertThat(rejected.subList(0, 4))
                    .extracting(record -> Rig.header(record, "sensor"))
                    .containsExactly("impossible", "in-value", "in-key", "in-run");
            assertThat(rejected.get(4).headers().lastHeader("windsift.sensor")).isNull();
            assertThat(rig.logged)
                    .hasSize(5)
                    .first()
                    .asString()
                    .startsWith("Rejected a record of impossible as impossible_speed (wind.readings 0:0)");
        }
    }

    @Test
    void theLogTakesSoManyLinesAMinuteAndSaysHowManyItLeftOut() {
        List<String> lines = new ArrayList<>();
        var log = new RejectionLog(lines::add);
        var rejection = Rejection.farmId(
                new OriginalRecord(null, null, null, "readings", 0, 0, OriginalRecord.WHOLE, 0, false));
        Instant start = Rig.START;
        for (int i = 0; i < 1000; i++) {
            log.add("mast-" + i / 2, rejection, start.plusMillis(50L * i));
        }
        assertThat(lines).hasSize(RejectionLog.MOST_LINES_A_MINUTE).doesNotHaveDuplicates();

        lines.clear();
        log.add("mast-0", rejection, start.plusSeconds(60));
        assertThat(lines)
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("980 more"),
                        line -> assertThat(line).contains("of mast-0 as"));
    }
}
