package windsift.plant;

import java.nio.ByteBuffer;
import windsift.state.In;
import windsift.state.Out;
import windsift.weather.Notice;
import windsift.weather.Run;
import windsift.weather.RunCodec;

/** Weather runs and limits as bytes. A limit starts like a run without values, which there never is. */
public final class NoticeCodec {
    private NoticeCodec() {}

    public static int sizeOf(Notice notice) {
        return notice instanceof Limit limit
                ? Long.BYTES + 2 * Integer.BYTES + bytesOf(limit).length
                : RunCodec.sizeOf((Run) notice);
    }

    public static void write(Notice notice, ByteBuffer out) {
        if (notice instanceof Limit limit) {
            byte[] bytes = bytesOf(limit);
            out.putLong(0).putInt(0).putInt(bytes.length).put(bytes);
        } else {
            RunCodec.write((Run) notice, out);
        }
    }

    public static Notice read(ByteBuffer in) {
        if (in.getInt(in.position() + Long.BYTES) != 0) {
            return RunCodec.read(in);
        }
        var bytes =
                new byte[in.position(in.position() + Long.BYTES + Integer.BYTES).getInt()];
        in.get(bytes);
        return Limit.read(new In(bytes, "limit"));
    }

    private static byte[] bytesOf(Limit limit) {
        return limit.write(new Out()).toBytes();
    }
}
