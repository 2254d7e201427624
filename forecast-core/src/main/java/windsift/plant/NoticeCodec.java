package windsift.plant;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.stream.IntStream;
import windsift.state.In;
import windsift.state.Out;
import windsift.weather.Notice;
import windsift.weather.Run;
import windsift.weather.RunCodec;

/** Weather runs and limits as bytes. Both start with a header that format 2 would have taken for a run without values, which there never is. */
public final class NoticeCodec {
    private static final long LIMIT = 0;
    private static final long RUN = 1;

    private NoticeCodec() {}

    public static int sizeOf(Notice notice) {
        return Long.BYTES + 2 * Integer.BYTES + bytesOf(notice).length;
    }

    public static void write(Notice notice, ByteBuffer out) {
        byte[] bytes = bytesOf(notice);
        out.putLong(notice instanceof Limit ? LIMIT : RUN)
                .putInt(0)
                .putInt(bytes.length)
                .put(bytes);
    }

    public static Notice read(ByteBuffer in) {
        long kind = in.getLong();
        int values = in.getInt();
        if (values != 0) {
            return runOfFormat2(Instant.ofEpochMilli(kind), values, in);
        }
        var bytes = new byte[in.getInt()];
        in.get(bytes);
        return kind == LIMIT ? Limit.read(new In(bytes, "limit")) : RunCodec.read(new In(bytes, "run"));
    }

    private static byte[] bytesOf(Notice notice) {
        return (notice instanceof Limit limit ? limit.write(new Out()) : RunCodec.write((Run) notice, new Out()))
                .toBytes();
    }

    private static Run runOfFormat2(Instant issued, int values, ByteBuffer in) {
        return new Run(
                issued,
                IntStream.range(0, values)
                        .mapToObj(value -> new Run.Value(
                                Instant.ofEpochSecond(issued.getEpochSecond() + in.getInt()),
                                in.getFloat(),
                                in.getFloat()))
                        .toList());
    }
}
