package windsift.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows may have some further columns. Those are stored in a second table, from the first row that has any on,
 * so they cost nothing where they are not used, and rows that were stored without them stay readable.
 */
public final class ExtendedTable {
    // A row of the second table starts with 1, since rows before its first read as zeros.
    private static final int IS_WRITTEN = 0;

    /** These tables are saved at every row, which writes the whole of the newest chunk again. */
    private static final int EXTENSION_CHUNK_ROWS = 16;

    private final Memory memory;
    private final String extensionName;
    private final int extensionWidth;
    private final int capacity;
    private final Table main;
    private @Nullable Table extension;

    public ExtendedTable(Memory memory, String name, int width, int extensionWidth, int capacity) {
        this.memory = memory;
        this.extensionWidth = extensionWidth;
        this.capacity = capacity;
        extensionName = name + ".more";
        main = memory.table(name, width, capacity);
        extension = memory.has(extensionName) ? openExtension() : null;
    }

    public long oldest() {
        return main.oldest();
    }

    public long newest() {
        return main.newest();
    }

    /** Takes a value for every column. In the further ones, NaN stands for none. */
    public void append(double[] row) {
        long number = newest() + 1;
        boolean isExtended = Arrays.stream(row, main.width(), row.length).anyMatch(value -> !Double.isNaN(value));
        if (extension == null && isExtended) {
            extension = openExtension();
            extension.startAt(number);
        }
        main.append(row);
        if (extension != null) {
            double[] more = Arrays.copyOfRange(row, main.width() - 1, row.length);
            more[IS_WRITTEN] = 1;
            extension.append(more);
        }
    }

    public double[] read(long number) {
        double[] row = main.read(number, new double[main.width() + extensionWidth]);
        boolean isExtended = extension != null
                && number >= extension.oldest()
                && extension.canRead(number)
                && extension.get(number, IS_WRITTEN) != 0;
        for (int column = 0; column < extensionWidth; column++) {
            row[main.width() + column] = isExtended ? requireNonNull(extension).get(number, 1 + column) : Double.NaN;
        }
        return row;
    }

    /** See {@link Table#canRead}. */
    public boolean canRead(long row) {
        return main.canRead(row);
    }

    public void dropBefore(long row) {
        main.dropBefore(row);
        if (extension != null) {
            extension.dropBefore(row);
        }
    }

    private Table openExtension() {
        return memory.table(extensionName, 1 + extensionWidth, capacity, EXTENSION_CHUNK_ROWS);
    }
}
