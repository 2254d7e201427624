package windsift.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** A temporary copy of a source's lines that can be opened at any of them. A file with thousands of headers is then not read from its start for each. */
final class LineSpool implements Closeable {
    private static final int LINES_A_MARK = 256;
    private static final long END = -1;

    private final Path file = Files.createTempFile("windsift-", ".lines");
    private final NavigableMap<Long, Long> positionByLine = new TreeMap<>(Map.of(Long.MIN_VALUE, 0L));

    LineSpool() throws IOException {}

    /** Fills it, once, with a source's lines from one of them on. */
    void copy(Lines.Opener source, long first) throws IOException {
        try (Lines lines = source.open();
                var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            long position = 0;
            long count = 0;
            for (Line line = lines.next(); line != null; line = lines.next()) {
                if (line.number() >= first) {
                    if (++count % LINES_A_MARK == 0) {
                        positionByLine.put(line.number(), position);
                    }
                    byte[] text = line.text().getBytes(UTF_8);
                    out.writeLong(line.number());
                    out.writeInt(text.length);
                    out.write(text);
                    position += Long.BYTES + Integer.BYTES + text.length;
                }
            }
            out.writeLong(END);
        }
    }

    Lines from(long first) throws IOException {
        InputStream stream = Files.newInputStream(file);
        stream.skipNBytes(requireNonNull(positionByLine.lowerEntry(first)).getValue());
        var in = new DataInputStream(new BufferedInputStream(stream));
        return new Lines() {
            private long number;

            @Override
            public @Nullable Line next() throws IOException {
                while (number != END && (number = in.readLong()) != END) {
                    byte[] text = in.readNBytes(in.readInt());
                    if (number >= first) {
                        return new Line(number, new String(text, UTF_8));
                    }
                }
                return null;
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    @Override
    public void close() throws IOException {
        Files.delete(file);
    }
}
