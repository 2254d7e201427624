package windsift.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.decompose.Decomposition;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.journal.Journal;
import windsift.journal.JournalEntry;
import windsift.journal.ModelKeeper;
import windsift.model.ModelSettings;
import windsift.state.Format;
import windsift.state.Log;
import windsift.state.Memory;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.step.Health;
import windsift.step.Step;
import windsift.step.StepRanges;

/**
 * Rewrites a sensor's state of format 1 or 2 in today's. The model goes on from its checkpoint. The names and
 * places here are those of the stored formats, and must not follow the code that they came from.
 */
public final class SensorUpgrade {
    private static final String STEPS = "steps";
    private static final String HISTORY_STEPS = "warming";
    private static final String JOURNAL = "journal";
    private static final String BOOKMARK = "journal/bookmark";

    /** A float holds 24 bits exactly, so a time or a step's index was split over two columns. */
    private static final int LOW_BITS = 24;

    private static final float[] NO_MORE = {0, Float.NaN, Float.NaN};

    /** Format 1 learned at every horizon, which beyond this one a model no longer does. */
    private static final int LAST_COMMON_HORIZON = 24;

    /** Rows of floats, in chunks of so many. Their gusts and powers were in a second table, in rows that start with 1. */
    private record OldTable(String memoryName, Memory memory, String key, int width, int chunkRows) {}

    private final Storage storage;
    private final Settings settings;
    private final Map<String, Optional<byte[]>> chunks = new HashMap<>();

    private SensorUpgrade(Storage storage, Settings settings) {
        this.storage = storage;
        this.settings = settings;
    }

    /** Upgrades a sensor's storage if it needs that, and returns it. */
    public static Storage of(Storage storage, Settings settings) {
        var upgrade = new SensorUpgrade(storage, settings);
        int format = upgrade.formatOf(Section.CURRENT, STEPS)
                .or(() -> upgrade.formatOf(Section.HISTORY, BOOKMARK))
                .orElse(Format.VERSION);
        if (format < Format.VERSION) {
            List.of(STEPS, HISTORY_STEPS).forEach(upgrade::upgradeCloser);
            upgrade.upgradeJournal();
            upgrade.startArchive();
        }
        return storage;
    }

    private Optional<Integer> formatOf(Section section, String name) {
        return Optional.ofNullable(storage.get(section, name)).map(Format::versionOf);
    }

    private void upgradeCloser(String name) {
        formatOf(Section.CURRENT, name).ifPresent(format -> {
            Memory memory = Memory.open(storage, name);
            var published = new StepRanges(memory.longs("leap.published", StepRanges.LENGTH));
            long[] from = memory.longs("leap.undoneFrom", 8);
            long[] until = memory.longs("leap.undoneUntil", 8);
            IntStream.range(0, from.length).forEach(i -> published.add(from[i], until[i]));
            memory.remove("leap.undone");
            moveSample(memory, "held", 5, memory.doubles("holding", 7));
            double[] last = memory.doubles("recent.sample", 8);
            last[7] = memory.doubles("recent.last", 6)[5];
            moveSample(memory, "recent.last", 6, last);
            for (String part : List.of("", "backlog/")) {
                move(new OldTable(name, memory, part + "open", 5, 64), part + "samples", 32, SensorUpgrade::sampleIn);
            }
            if (format == 1) {
                believeLastSpeed(memory);
            }
            memory.saveWithoutZeros();
        });
    }

    /** Format 1 had no filter of spikes, so that starts from the last reading that was used. A late one had the speed -1. */
    private static void believeLastSpeed(Memory closer) {
        long[] times = closer.longs("recent.times", 16);
        float[] speeds = closer.floats("recent.speeds", 16);
        for (int i = 0; i < closer.longs("recent.count", 1)[0]; i++) {
            if (speeds[i] >= 0) {
                System.arraycopy(new double[] {1, (double) times[i], speeds[i]}, 0, closer.doubles("spikes", 6), 0, 3);
            }
        }
    }

    private void upgradeJournal() {
        boolean isFormat1 = formatOf(Section.CURRENT, JOURNAL).equals(Optional.of(1));
        Memory journal = Memory.open(storage, JOURNAL);
        byte[] bookmark = journal.isEmpty() ? storage.get(Section.HISTORY, BOOKMARK) : null;
        if (bookmark != null) {
            ByteBuffer range = Format.open(bookmark, BOOKMARK);
            journal.longs("steps:rows", 2)[1] = range.getLong();
            journal.longs("steps:rows", 2)[0] = range.getLong();
        }
        Log rows = move(
                new OldTable(JOURNAL, journal, "steps", 9, 32), "rows", Journal.PIECE_ROWS, SensorUpgrade::entryIn);
        move(new OldTable(JOURNAL, journal, "past", 9, 32), "waiting", Journal.PIECE_ROWS, SensorUpgrade::entryIn);
        if (isFormat1 || bookmark != null) {
            // Format 1 forecast every step at once, and stored the whole model with it. So none is owed or to be
            // learned again.
            Arrays.fill(journal.longs("progress", 3), 0, 2, rows.end());
        }
        journal.save();
        storage.put(
                Section.HISTORY,
                BOOKMARK,
                Format.bytes(
                        Format.allocate(2 * Long.BYTES).putLong(rows.oldest()).putLong(rows.end())));
        upgradeModel(rows);
    }

    /** These formats kept only the journal, so the history starts with that. */
    private void startArchive() {
        Archive archive = SensorForecaster.archiveIn(storage, settings, part -> {});
        new Journal(storage, settings.step()).excerpts().forEach(archive::add);
        archive.save();
    }

    /** Moves a table's rows into a log under the same numbers. Those before one that is lost could not be learned anyway. */
    private Log move(OldTable table, String logKey, int pieceEntries, Function<float[], byte[]> converter) {
        String name = table.memoryName() + "/" + table.key();
        long[] endAndOldest = table.memory().longs(table.key() + ":rows", 2);
        Deque<byte[]> entries = new ArrayDeque<>();
        for (long number = endAndOldest[0] - 1; number >= endAndOldest[1]; number--) {
            float[] row = rowOf(name, number, table.width(), table.chunkRows());
            if (row.length == 0) {
                break;
            }
            float[] more = rowOf(name + ".more", number, 3, 16);
            row = Arrays.copyOf(row, table.width() + 2);
            System.arraycopy(more.length > 0 && more[0] != 0 ? more : NO_MORE, 1, row, table.width(), 2);
            entries.push(converter.apply(row));
        }
        Arrays.fill(table.memory().longs(logKey + ":log", 2), endAndOldest[0] - entries.size());
        Log log = table.memory().log(logKey, pieceEntries);
        entries.forEach(log::append);
        table.memory().remove(table.key() + ":");
        table.memory().remove(table.key() + ".more:");
        return log;
    }

    /** Empty if it is not stored. */
    private float[] rowOf(String table, long number, int width, int chunkRows) {
        Optional<byte[]> chunk = chunks.computeIfAbsent(
                table + "#" + number / chunkRows, name -> Optional.ofNullable(storage.get(Section.HISTORY, name)));
        FloatBuffer floats =
                chunk.map(bytes -> Format.open(bytes, table).asFloatBuffer()).orElse(FloatBuffer.allocate(0));
        int at = (int) (number % chunkRows) * width;
        var row = new float[at < floats.limit() ? width : 0];
        floats.get(Math.min(at, floats.limit()), row);
        return row;
    }

    private static void moveSample(Memory memory, String key, int length, double[] to) {
        double[] row = memory.doubles(key, length);
        float[] stored = memory.floats(key + ".more", 3);
        float[] more = stored[0] != 0 ? stored : NO_MORE;
        System.arraycopy(
                new double[] {row[0] * (1 << LOW_BITS) + row[1], row[2], row[3], row[4], more[1], more[2], Double.NaN},
                0,
                to,
                0,
                7);
        memory.remove(key);
    }

    private static byte[] sampleIn(float[] row) {
        return new Out()
                .number(((long) row[0] << LOW_BITS) + (long) row[1])
                .floats(Arrays.copyOfRange(row, 2, row.length))
                .floats(Float.NaN)
                .toBytes();
    }

    private static byte[] entryIn(float[] row) {
        long index = ((long) row[0] << LOW_BITS) + (long) row[1];
        var step = new Step(index, row[2], row[3], row[4], row[5], row[6], row[7], row[9], row[10], Float.NaN);
        int flags = (int) row[8];
        return new JournalEntry(step, Health.ofCode(flags & 15), 1 + (flags >> 6), (flags & 16) != 0, (flags & 32) != 0)
                .toBytes();
    }

    /**
     * Format 1 had a hash of all settings in place of a header, and revision 1 of every recipe. Revision 2 starts from the prior,
     * and stores the rest alike. So a model is rebuilt if the journal still has all its steps, and otherwise goes on without a prior.
     */
    private void upgradeModel(Log rows) {
        Memory model = Memory.open(storage, ModelKeeper.NAME);
        long[] header = model.longs("header", 5);
        if (formatOf(Section.CURRENT, ModelKeeper.NAME).equals(Optional.of(1))) {
            boolean fits =
                    settings.horizon() <= LAST_COMMON_HORIZON && model.longs("settings", 1)[0] == format1Settings();
            System.arraycopy(
                    new long[] {1, fits ? settings.maker().settings() : 0, rows.end(), 0, -1},
                    0,
                    header,
                    0,
                    header.length);
        }
        if (header[0] == 1) {
            header[0] = rows.has(0) ? 1 : 2;
        }
        if (header[0] != 0) {
            ModelUpgrade.apply(model);
            model.save();
        }
    }

    private long format1Settings() {
        ModelSettings model = settings.forModel();
        Decomposition d = model.decomposition();
        String text = Stream.of(
                        model.model(),
                        model.horizon(),
                        model.window(),
                        d.method(),
                        d.modes(),
                        d.trials(),
                        Math.round(1e6 * d.noise()),
                        d.stop(),
                        d.sifts(),
                        d.seed(),
                        model.fastLearner(),
                        model.maxGap())
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getMostSignificantBits();
    }
}
