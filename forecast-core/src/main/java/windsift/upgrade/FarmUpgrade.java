package windsift.upgrade;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import windsift.farm.ForecastCodec;
import windsift.farm.ReportCodec;
import windsift.forecast.Report;
import windsift.state.Format;
import windsift.state.Memory;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.step.StepLength;
import windsift.step.StepRanges;

/**
 * Shows a farm's values of format 2 in today's format. A large farm has too many to rewrite in one transaction, so each is converted
 * as it is read, until it is replaced or dropped.
 */
public record FarmUpgrade(Storage storage, StepLength length) implements Storage {
    private static final Pattern MODEL_PAGE = Pattern.compile("(total|model/\\d+)(#\\d+)?");

    /** A report on its way to its farm, in any format. */
    public static Report reportIn(byte[] value, StepLength length) {
        return isOld(value) ? new Format2Value(value, length).report() : ReportCodec.fromBytes(value, length);
    }

    @Override
    public byte @Nullable [] get(Section section, String name) {
        Matcher page = MODEL_PAGE.matcher(name);
        if (section == Section.CURRENT && page.matches() && hasOld(page.group(1))) {
            return upgradedModel(page.group(1)).get(section, name);
        }
        byte[] value = storage.get(section, name);
        if (value == null && name.startsWith("own/")) {
            // A member's own forecast was a part of its report.
            value = storage.get(section, name.replace("own/", "report/"));
            return value != null && isOld(value) ? converted(name, value) : null;
        }
        return value != null && isOld(value) ? converted(name, value) : value;
    }

    @Override
    public void put(Section section, String name, byte[] value) {
        storage.put(section, name, value);
    }

    @Override
    public void delete(Section section, String name) {
        storage.delete(section, name);
    }

    private boolean hasOld(String name) {
        byte[] value = storage.get(Section.CURRENT, name);
        return value != null && isOld(value);
    }

    /** A storage with all its pages. */
    private Storage upgradedModel(String name) {
        Storage heap = Storage.inMemory();
        Memory model = Memory.open(heap, name);
        model.arrays().putAll(Memory.open(storage, name).arrays());
        ModelUpgrade.apply(model);
        model.save();
        return heap;
    }

    private static boolean isOld(byte[] value) {
        return value.length > 0 && Format.versionOf(value) == 2;
    }

    private byte[] converted(String name, byte[] value) {
        var old = new Format2Value(value, length);
        var out = new Out();
        return switch (name.endsWith(".latest") ? "latest" : name.split("/", -1)[0]) {
            case "roster" -> out.list(old.list(old::text), out::text).toBytes();
            case "log" -> arraysOf(memory -> fillLog(memory, Format.open(value, name)));
            case "member" -> arraysOf(memory -> fillMember(memory, old, name.replace("member/", "report/")));
            case "batch" -> old.batch().toBytes();
            case "report" -> {
                out.number(old.in.getLong());
                yield ReportCodec.writeRest(old.report(), out).toBytes();
            }
            case "own" -> {
                old.in.getLong();
                yield ForecastCodec.toBytes(old.forecast());
            }
            case "latest" -> ForecastCodec.toBytes(old.forecast());
            default -> value;
        };
    }

    /** A farm's time never went back, so every step up to it has had its total. */
    private static void fillLog(Memory log, ByteBuffer in) {
        Arrays.setAll(log.longs("batches", 2), i -> in.getLong());
        long farmStep = in.getLong();
        log.longs("step", 1)[0] = farmStep;
        new StepRanges(log.longs("totals", StepRanges.LENGTH)).add(Long.MIN_VALUE, farmStep + 1);
    }

    private void fillMember(Memory member, Format2Value old, String reports) {
        long firstQueued = old.in.getLong();
        long end = old.in.getLong();
        long oldest = firstQueued;
        while (storage.get(Section.HISTORY, reports + "/" + (oldest - 1)) != null) {
            oldest--;
        }
        set(member.longs("reports", 2), oldest, end);
        set(member.longs("own", 2), oldest, end);
        set(member.longs("time", 6), old.in.getLong(), old.in.getLong());
        set(member.longs("queue", 3), firstQueued, old.in.getLong(), old.flag() ? 0 : 1);
        float[] share = {
            (float) old.in.getInt(),
            old.in.getFloat(),
            old.in.getFloat(),
            old.in.getFloat(),
            old.in.getFloat(),
            old.in.get(),
            old.in.get()
        };
        System.arraycopy(share, 0, member.floats("share", 7), 0, share.length);
    }

    private static void set(long[] array, long... start) {
        System.arraycopy(start, 0, array, 0, start.length);
    }

    private static byte[] arraysOf(Consumer<Memory> filler) {
        Storage heap = Storage.inMemory();
        Memory memory = Memory.open(heap, "value");
        filler.accept(memory);
        memory.save();
        return requireNonNull(heap.get(Section.CURRENT, "value"));
    }
}
