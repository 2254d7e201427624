package windsift.farm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.state.In;
import windsift.state.Out;

/**
 * The reports of one step that left their queues together. A member that comes late for a step makes a further batch.
 *
 * @param round counts the steps that the farm has taken up
 * @param sum null unless the batch made the step's total
 */
public record Batch(
        long round,
        long step,
        List<Entry> entries,
        @Nullable Sum sum) {
    /** Where a report is stored: its member's place in the roster, and its number there. */
    public record Entry(int place, long number) {}

    public byte[] toBytes() {
        var out = new Out();
        return out.number(round)
                .number(step)
                .list(entries, entry -> out.number(entry.place()).number(entry.number()))
                .optional(sum, it -> it.write(out))
                .toBytes();
    }

    static Batch read(In in) {
        return new Batch(
                in.number(),
                in.number(),
                in.list(() -> new Entry(in.count(), in.number())),
                in.optional(() -> Sum.read(in)));
    }
}
