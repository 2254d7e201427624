package windsift.weather;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import windsift.state.In;
import windsift.state.Out;

/** A weather run as bytes. Its numbers are floats, as they are where the forecaster keeps them. */
public final class RunCodec {
    // Services give speeds in hundredths and directions in tenths at the finest, which then take two bytes each.
    private static final int SPEED_PARTS = 100;
    private static final int DIRECTION_PARTS = 10;

    private RunCodec() {}

    public static Out write(Run run, Out out) {
        out.time(run.issued()).bytes(run.source().toBytes()).number(run.values().size());
        long second = run.issued().getEpochSecond();
        long spacing = 0;
        for (Run.Value value : run.values()) {
            long gap = value.valid().getEpochSecond() - second;
            out.number(gap - spacing)
                    .decimal((float) value.speed(), SPEED_PARTS)
                    .decimal((float) value.direction(), DIRECTION_PARTS);
            second += gap;
            spacing = gap;
        }
        return out;
    }

    public static Run read(In in) {
        Instant issued = in.time();
        Source source = Source.read(in.bytes());
        List<Run.Value> values = new ArrayList<>();
        long second = issued.getEpochSecond();
        long spacing = 0;
        for (int left = in.count(); left > 0; left--) {
            spacing += in.number();
            second += spacing;
            values.add(
                    new Run.Value(Instant.ofEpochSecond(second), in.decimal(SPEED_PARTS), in.decimal(DIRECTION_PARTS)));
        }
        return new Run(source, issued, values);
    }

    /** A run as it is once it has been stored. */
    public static Run rounded(Run run) {
        return read(new In(write(run, new Out()).toBytes(), "run"));
    }
}
