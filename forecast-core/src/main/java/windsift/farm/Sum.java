package windsift.farm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A farm's power in one step and the sum of its members' forecasts, in kW. It always stands for every member that gives power:
 * one that is missing is taken to give its usual share, or less while it is measured to.
 *
 * @param producers a hash of those members' ids, which tells when the total has come to mean something else
 * @param outcome the power to learn from; NaN if too much of it had to be estimated
 * @param measured the same, but NaN unless all of it was measured
 * @param expected by horizon from 1
 * @param errors the sums of the members' mean absolute errors, likewise
 * @param isFallback whether no member had a forecast, so that the measured power is repeated
 * @param standIn the simpler model that made some member's forecast; null if none did
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Sum(
        int producers,
        int members,
        List<String> missing,
        float outcome,
        float measured,
        float[] expected,
        float[] errors,
        float lowest,
        float highest,
        boolean silent,
        int periodSteps,
        @Nullable Instant weatherIssued,
        boolean isFallback,
        @Nullable String standIn) {

    void write(DataOutput out) throws IOException {
        out.writeShort(expected.length);
        out.writeInt(producers);
        out.writeInt(members);
        Bytes.writeList(missing, out, (id, to) -> to.writeUTF(id));
        Bytes.writeFloats(out, outcome, measured);
        Bytes.writeFloats(out, expected);
        Bytes.writeFloats(out, errors);
        Bytes.writeFloats(out, lowest, highest);
        out.writeBoolean(silent);
        out.writeInt(periodSteps);
        Bytes.writeOptional(weatherIssued, out, (issued, to) -> to.writeLong(issued.toEpochMilli()));
        out.writeBoolean(isFallback);
        Bytes.writeOptional(standIn, out, (name, to) -> to.writeUTF(name));
    }

    static Sum read(DataInput in) throws IOException {
        int horizons = in.readUnsignedShort();
        return new Sum(
                in.readInt(),
                in.readInt(),
                Bytes.readList(in, DataInput::readUTF),
                in.readFloat(),
                in.readFloat(),
                Bytes.readFloats(in, horizons),
                Bytes.readFloats(in, horizons),
                in.readFloat(),
                in.readFloat(),
                in.readBoolean(),
                in.readInt(),
                Bytes.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
                in.readBoolean(),
                Bytes.readOptional(in, DataInput::readUTF));
    }
}
