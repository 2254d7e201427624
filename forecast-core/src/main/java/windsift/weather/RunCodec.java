package windsift.weather;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A weather run as bytes. Its numbers are floats, as they are where the forecaster keeps them. */
public final class RunCodec {
    private static final int VALUE_BYTES = Integer.BYTES + 2 * Float.BYTES;

    private RunCodec() {}

    public static int sizeOf(Run run) {
        return Long.BYTES + Integer.BYTES + VALUE_BYTES * run.values().size();
    }

    public static void write(Run run, ByteBuffer out) {
        out.putLong(run.issued().toEpochMilli()).putInt(run.values().size());
        for (Run.Value value : run.values()) {
            out.putInt(Math.toIntExact(
                    value.valid().getEpochSecond() - run.issued().getEpochSecond()));
            out.putFloat((float) value.speed()).putFloat((float) value.direction());
        }
    }

    public static Run read(ByteBuffer in) {
        Instant issued = Instant.ofEpochMilli(in.getLong());
        List<Run.Value> values = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            values.add(new Run.Value(
                    Instant.ofEpochSecond(issued.getEpochSecond() + in.getInt()), in.getFloat(), in.getFloat()));
        }
        return new Run(issued, values);
    }
}
