package windsift.history;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/**
 * Presents JSON Lines with many rows on each line, such as a whole weather run, as one flat record for each value. Each
 * has the number of the line that it came from. Any other line passes unchanged.
 */
final class NestedRecordLines implements Lines {
    private final Lines source;
    private Iterator<Line> pending = Collections.emptyIterator();

    private NestedRecordLines(Lines source) {
        this.source = source;
    }

    /** Wraps the opener if the sample has such lines, and otherwise returns it unchanged. */
    static Opener adapt(Opener opener, List<Line> sample) {
        return sample.stream().anyMatch(NestedRecordLines::mayBeNested)
                ? () -> new NestedRecordLines(opener.open())
                : opener;
    }

    private static boolean mayBeNested(Line line) {
        return line.text().stripLeading().startsWith("{") && line.text().contains("[");
    }

    @Override
    public @Nullable Line next() throws IOException {
        if (pending.hasNext()) {
            return pending.next();
        }
        Line line = source.next();
        if (line == null || !mayBeNested(line)) {
            return line;
        }
        pending = valuesIn(line);
        return pending.hasNext() ? pending.next() : line;
    }

    private static Iterator<Line> valuesIn(Line line) {
        try {
            return JsonRecords.in(RecordLines.JSON.readTree(line.text()))
                    .map(row -> new Line(line.number(), row.toString()))
                    .iterator();
        } catch (JsonProcessingException broken) {
            return Collections.emptyIterator();
        }
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
