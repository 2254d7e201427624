package windsift.weather;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A weather run as bytes. Its numbers are floats, as they are where the forecaster keeps them. A negative count of values says that a source follows. */
public final class RunCodec {
    private static final int VALUE_BYTES = Integer.BYTES + 2 * Float.BYTES;

    private RunCodec() {}

    public static int sizeOf(Run run) {
        return Long.BYTES
                + Integer.BYTES
                + VALUE_BYTES * run.values().size()
                + (isNamed(run) ? Integer.BYTES + run.source().toBytes().length : 0);
    }

    public static void write(Run run, ByteBuffer out) {
        out.putLong(run.issued().toEpochMilli())
                .putInt((isNamed(run) ? -1 : 1) * run.values().size());
        if (isNamed(run)) {
            byte[] source = run.source().toBytes();
            out.putInt(source.length).put(source);
        }
        for (Run.Value value : run.values()) {
            out.putInt(Math.toIntExact(
                    value.valid().getEpochSecond() - run.issued().getEpochSecond()));
            out.putFloat((float) value.speed()).putFloat((float) value.direction());
        }
    }

    public static Run read(ByteBuffer in) {
        Instant issued = Instant.ofEpochMilli(in.getLong());
        List<Run.Value> values = new ArrayList<>();
        int count = in.getInt();
        Source source = Source.UNNAMED;
        if (count < 0) {
            var bytes = new byte[in.getInt()];
            in.get(bytes);
            source = Source.read(bytes);
        }
        for (int left = Math.abs(count); left > 0; left--) {
            values.add(new Run.Value(
                    Instant.ofEpochSecond(issued.getEpochSecond() + in.getInt()), in.getFloat(), in.getFloat()));
        }
        return new Run(source, issued, values);
    }

    private static boolean isNamed(Run run) {
        return !run.source().equals(Source.UNNAMED);
    }

    /** A run as it is once it has been stored. */
    public static Run rounded(Run run) {
        ByteBuffer bytes = ByteBuffer.allocate(sizeOf(run));
        write(run, bytes);
        return read(bytes.flip());
    }
}
