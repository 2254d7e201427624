package windsift.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows of floats that are appended, numbered from zero. Old rows are dropped.
 *
 * <p>Rows are stored in chunks of a few kilobytes, so that a step rewrites little, and a chunk is loaded only when a
 * row of it is read.
 */
public final class Table implements ChunkedState {
    private static final int CHUNK_FLOATS = 512;
    private static final int MOST_CHUNK_ROWS = 64;

    // Places in the stored row range: how many rows were ever appended, and the oldest that is kept.
    private static final int APPENDED = 0;
    private static final int OLDEST = 1;
    static final int ROW_RANGE_LENGTH = 2;

    private final ChunkStore chunks;
    private final long[] rowRange;
    private final int width;
    private int capacity;
    private final int chunkShift;
    private final int rowMask;
    private float[] @Nullable [] ring; // the loaded chunks, by chunk number modulo its length
    private long savedRows;

    Table(ChunkStore chunks, long[] rowRange, int width, int capacity) {
        this.chunks = chunks;
        this.rowRange = rowRange;
        this.width = width;
        this.capacity = capacity;
        int rowsPerChunk = Integer.highestOneBit(Math.max(1, Math.min(MOST_CHUNK_ROWS, CHUNK_FLOATS / width)));
        this.chunkShift = Integer.numberOfTrailingZeros(rowsPerChunk);
        this.rowMask = rowsPerChunk - 1;
        this.ring = new float[2 * Integer.highestOneBit(chunksInUse() + 1)][];
        this.savedRows = rowRange[APPENDED];
    }

    public int width() {
        return width;
    }

    /** Raises its capacity, if that is lower. Like the first one, the new capacity is not stored. */
    public void keepAtLeast(int rows) {
        capacity = Math.max(capacity, rows);
    }

    /** The number of the oldest row that can be read. */
    public long oldest() {
        return rowRange[OLDEST];
    }

    /** The number of the last row, or -1. */
    public long newest() {
        return rowRange[APPENDED] - 1;
    }

    public void append(double... values) {
        long row = rowRange[APPENDED];
        dropBefore(row + 1 - capacity);
        if ((row & rowMask) == 0 || row == oldest()) {
            if (chunksInUse() > ring.length) {
                growRing();
            }
            ring[slot(row >> chunkShift)] = new float[width << chunkShift];
        }
        rowRange[APPENDED]++;
        float[] chunk = chunkOf(row);
        int at = offsetOf(row);
        for (int column = 0; column < width; column++) {
            chunk[at + column] = (float) values[column];
        }
    }

    /** Drops the rows before this one, without waiting for the table to reach its capacity. */
    public void dropBefore(long row) {
        for (long chunk = oldest() >> chunkShift; chunk < row >> chunkShift; chunk++) {
            ring[slot(chunk)] = null;
        }
        rowRange[OLDEST] = Math.max(rowRange[OLDEST], row);
    }

    public double get(long row, int column) {
        return chunkOf(row)[offsetOf(row) + column];
    }

    /** Copies a row into the start of an array, and returns that array. */
    public double[] read(long row, double[] into) {
        float[] chunk = chunkOf(row);
        int at = offsetOf(row);
        for (int column = 0; column < width; column++) {
            into[column] = chunk[at + column];
        }
        return into;
    }

    /**
     * The chunk that holds a row, for reading without a copy. The row starts at {@link #offsetOf}, and later rows
     * follow it up to the chunk's end. The caller must not modify the array.
     */
    public float[] chunkOf(long row) {
        if (row < oldest() || row >= rowRange[APPENDED]) {
            throw new IndexOutOfBoundsException("Row " + row + " is outside " + oldest() + " to " + newest());
        }
        float[] chunk = ring[slot(row >> chunkShift)];
        if (chunk == null) {
            chunk = new float[width << chunkShift];
            chunks.read(row >> chunkShift, chunk, 0);
            ring[slot(row >> chunkShift)] = chunk;
        }
        return chunk;
    }

    public int offsetOf(long row) {
        return (int) (row & rowMask) * width;
    }

    /** Hears a row's number and its squared distance, and returns the distance from which on it wants no more rows. */
    public interface RowVisitor {
        double visit(long row, double distance);
    }

    /** Visits the rows from this one back to the oldest, each with its squared distance from a point over the first columns. */
    public void visitSquaredDistances(long lastRow, double[] point, int columns, RowVisitor visitor) {
        double limit = Double.POSITIVE_INFINITY;
        var sums = new double[rowMask + 1];
        for (long row = lastRow; row >= oldest(); ) {
            float[] chunk = chunkOf(row);
            int count = (int) (row & rowMask) + 1;
            Arrays.fill(sums, 0);
            // Each addition to a sum waits for the one before, so the rows are summed side by side.
            int column = 0;
            for (; column + 1 < columns; column += 2) {
                double first = point[column];
                double second = point[column + 1];
                for (int i = 0, at = column; i < count; i++, at += width) {
                    sums[i] = sums[i] + square(chunk[at] - first) + square(chunk[at + 1] - second);
                }
            }
            for (int i = 0; i < count && column < columns; i++) {
                sums[i] += square(chunk[i * width + column] - point[column]);
            }
            for (long firstRow = Math.max(oldest(), row & ~rowMask); row >= firstRow; row--) {
                double sum = sums[(int) (row & rowMask)];
                limit = sum >= limit ? limit : visitor.visit(row, sum);
            }
        }
    }

    private static double square(double value) {
        return value * value;
    }

    /**
     * Whether a row's chunk is on the heap or the storage. It is not if the store that held it was lost, and reading or
     * appending to it would then throw.
     */
    public boolean canRead(long row) {
        try {
            chunkOf(row);
            return true;
        } catch (StateException e) {
            if (!e.isDamage()) {
                throw e;
            }
            return false;
        }
    }

    /** Removes saved rows from the heap, except for the latest few. They are loaded again when they are read. */
    public void unloadAllBut(int latestRows) {
        long keepFrom = Math.min(savedRows, rowRange[APPENDED] - latestRows) >> chunkShift;
        for (long chunk = oldest() >> chunkShift; chunk < keepFrom; chunk++) {
            ring[slot(chunk)] = null;
        }
    }

    @Override
    public void save() {
        long first = oldest() >> chunkShift;
        long last = oldest() > newest() ? first - 1 : newest() >> chunkShift;
        for (long chunk = Math.max(savedRows >> chunkShift, first);
                chunk <= last && savedRows < rowRange[APPENDED];
                chunk++) {
            int filled = chunk < last ? width << chunkShift : offsetOf(newest()) + width;
            chunks.write(chunk, requireNonNull(ring[slot(chunk)]), 0, filled);
        }
        chunks.keepOnly(first, last + 1);
        savedRows = rowRange[APPENDED];
    }

    @Override
    public long heapBytes() {
        long bytes = 200 + 4L * ring.length;
        for (float[] chunk : ring) {
            bytes += chunk == null ? 0 : 4L * chunk.length;
        }
        return bytes;
    }

    @Override
    public long mostHeapBytes() {
        return 200 + 4L * width * (capacity + (2L << chunkShift));
    }

    /** The number of chunks from the oldest row's to the one that the next row will fall in, inclusive. */
    private int chunksInUse() {
        return (int) ((rowRange[APPENDED] >> chunkShift) - (oldest() >> chunkShift)) + 1;
    }

    private void growRing() {
        float[] @Nullable [] larger = new float[2 * ring.length][];
        for (long chunk = oldest() >> chunkShift; chunk < rowRange[APPENDED] >> chunkShift; chunk++) {
            larger[(int) chunk & (larger.length - 1)] = ring[slot(chunk)];
        }
        ring = larger;
    }

    private int slot(long chunk) {
        return (int) chunk & (ring.length - 1);
    }
}
