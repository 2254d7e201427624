package windsift.stream.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import windsift.stream.http.RejectionTally.Row;

class RejectionTallyTest {
    @Test
    void inventedIdsPushOutOnlyTheRowsThatAreQuiet() {
        var tally = new RejectionTally();
        for (int i = 0; i < 2 * RejectionTally.MOST_ROWS; i++) {
            tally.add("invented-" + i, "late", "", Instant.EPOCH);
            tally.add("mast", "late", "", Instant.EPOCH);
        }
        assertThat(tally.rowsOf(id -> true)).hasSize(RejectionTally.MOST_ROWS);
        assertThat(tally.rowsOf("mast"::equals)).extracting(Row::count).containsExactly(2L * RejectionTally.MOST_ROWS);
    }

    @Test
    void theRowsOfInstancesAddUpAndKeepTheNewestDetail() {
        var older = new Row("mast", "late", 2, "2024-03-01T00:00:00Z", "older");
        var newer = new Row("mast", "late", 3, "2024-03-01T00:00:00.500Z", "newer");
        var other = new Row("mast", "spike", 1, "2024-03-02T00:00:00Z", "");
        assertThat(RejectionTally.merged(List.of(newer, other, older), 5))
                .containsExactly(other, new Row("mast", "late", 5, newer.last(), "newer"));
    }
}
