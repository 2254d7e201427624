package windsift.history;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens a file that the user named, and goes through the tables in it. */
final class TableFiles {
    private static final int COPY_BLOCK_BYTES = 1 << 20;

    private TableFiles() {}

    interface TableHandler {
        void handle(TableSource source) throws IOException;
    }

    /** Hands over each table in a file, or in standard input for {@code -}. An error is given the name of its table. */
    static void forEachTable(Path file, @Nullable Charset encoding, TableHandler handler, Consumer<String> notes)
            throws IOException {
        String place = file.toString().equals("-") ? "stdin" : file.toString();
        Deque<Closeable> toClose = new ArrayDeque<>();
        try {
            List<String> passedOver = new ArrayList<>();
            List<TableSource> sources = TableSource.allIn(rereadable(file, toClose), place, encoding, toClose);
            String container = place;
            for (TableSource source : sources) {
                place = source.label();
                try {
                    handler.handle(source);
                } catch (HistoryException e) {
                    if (!source.skippable() || !e.isNoWindData()) {
                        throw e;
                    }
                    passedOver.add(place + ": " + e.getMessage());
                }
            }
            place = container;
            if (passedOver.size() == sources.size()) {
                String firstReason = passedOver.isEmpty() ? "" : " " + passedOver.get(0);
                throw new HistoryException("holds no wind data." + firstReason);
            }
            passedOver.forEach(reason -> notes.accept("Passed over " + reason));
        } catch (HistoryException e) {
            throw new HistoryException(place + ": " + e.getMessage());
        } catch (NoSuchFileException e) {
            throw new HistoryException(place + ": no such file.");
        } catch (AccessDeniedException e) {
            throw new HistoryException(place + ": may not be read.");
        } catch (IOException e) {
            throw new HistoryException(
                    place + ": cannot be read, or is damaged or cut short (" + e.getMessage() + ").");
        } finally {
            while (!toClose.isEmpty()) {
                toClose.pop().close();
            }
        }
    }

    /** A table is read more than once, first to find its layout, so a pipe is copied to a temporary file. */
    private static Path rereadable(Path file, Deque<Closeable> toClose) throws IOException {
        boolean standardInput = file.toString().equals("-");
        if (!standardInput && Files.isRegularFile(file)) {
            if (Files.size(file) > TextLines.MOST_BYTES) {
                throw new HistoryException("is over the limit of " + (TextLines.MOST_BYTES >> 30) + " GB. Split it.");
            }
            return file;
        }
        if (Files.isDirectory(file)) {
            throw new HistoryException("is a folder. Name the files in it, as in " + file + "/*.csv.");
        }
        Path copy = Files.createTempFile("windsift-", ".input");
        toClose.push(() -> Files.delete(copy));
        try (InputStream in = standardInput ? System.in : Files.newInputStream(file);
                OutputStream out = Files.newOutputStream(copy)) {
            long size = 0;
            for (byte[] block = in.readNBytes(COPY_BLOCK_BYTES);
                    block.length > 0;
                    block = in.readNBytes(COPY_BLOCK_BYTES)) {
                out.write(block);
                size += block.length;
                boolean allZeros = Arrays.equals(block, new byte[COPY_BLOCK_BYTES]);
                if (size > TextLines.MOST_BYTES || allZeros) {
                    throw new HistoryException(
                            "is binary, or over the limit of " + (TextLines.MOST_BYTES >> 30) + " GB.");
                }
            }
        }
        return copy;
    }
}
