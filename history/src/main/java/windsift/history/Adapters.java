package windsift.history;

import java.io.IOException;
import java.util.List;
import windsift.history.Lines.Line;

/** Presents the layouts that are no plain table as one. A new layout is a new entry in {@link #ALL}. */
final class Adapters {
    /** Returns the opener unchanged unless the sample is of its layout. */
    private interface Adapter {
        Lines.Opener adapt(Lines.Opener opener, List<Line> sample);
    }

    /** Each sees what those before it have made. */
    private static final List<Adapter> ALL = List.of(
            NestedRecordLines::adapt,
            RecordLines::adapt,
            EpwLayout::adapt,
            Tmy2Layout::adapt,
            SmetLayout::adapt,
            ProfileLayout::adapt);

    private Adapters() {}

    static Lines.Opener asTable(Lines.Opener source) throws IOException {
        Lines.Opener table = source;
        List<Line> sample = TableRows.sample(table);
        for (Adapter adapter : ALL) {
            Lines.Opener adapted = adapter.adapt(table, sample);
            if (!adapted.equals(table)) {
                table = adapted;
                sample = TableRows.sample(table);
            }
        }
        return table;
    }
}
