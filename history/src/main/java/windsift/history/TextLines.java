package windsift.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/**
 * The lines of a text file with any line end. In UTF-8, a byte that is not valid is read
 * as Windows-1252, so those two need not be told apart in advance.
 */
final class TextLines implements Lines {
    static final int MOST_LINE_CHARS = 1 << 20;
    static final long MOST_BYTES = 16L << 30;

    private static final int SNIFFED_BYTES = 1 << 18;
    private static final int TAIL_BYTES = 1 << 16;
    private static final int CHARS_TO_TELL_BINARY = 4096;
    private static final int FEWEST_CHARS_PER_CONTROL = 50;
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char CTRL_Z = '\u001a';
    private static final char NO_BREAK_SPACE = '\u00a0';

    private final InputStream in;
    private final CharsetDecoder decoder;
    /** The encoding, if it is no kind of Unicode and had to be guessed. */
    private final @Nullable Charset guess;

    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate((1 << 16) + 2).flip();
    private final StringBuilder line = new StringBuilder();
    private long bytesRead;
    private long lineNumber;
    private boolean afterReturn;

    TextLines(InputStream source) throws IOException {
        this(source, null);
    }

    /** Without an encoding, it is detected. */
    TextLines(InputStream source, @Nullable Charset encoding) throws IOException {
        in = new BufferedInputStream(source);
        in.mark(SNIFFED_BYTES);
        byte[] start = in.readNBytes(SNIFFED_BYTES);
        in.reset();
        Charset charset = encoding != null ? encoding : Encodings.of(start);
        Charset actual = charset.equals(UTF_8) && !Encodings.fits(start, UTF_8) ? Encodings.WESTERN : charset;
        guess = encoding != null || actual.name().startsWith("UTF") ? null : actual;
        String text = new String(start, 0, Math.min(start.length, CHARS_TO_TELL_BINARY), charset)
                .replaceFirst("[\\x00\\x1a]+$", "");
        long controls =
                text.chars().filter(c -> c < ' ' && !Character.isWhitespace(c)).count();
        if (controls > 1 + text.length() / FEWEST_CHARS_PER_CONTROL || (text.isEmpty() && start.length > 0)) {
            in.close();
            throw HistoryException.noWindData(
                    "is binary, not a table. Export it from its logger's software as text, CSV or xlsx.");
        }
        decoder = charset.newDecoder()
                .onMalformedInput(charset.equals(UTF_8) ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE);
    }

    @Override
    public Optional<String> remark() {
        return Optional.ofNullable(guess)
                .map(charset -> "Its text is taken to be in " + charset.name().replace("x-", "")
                        + "; --encoding sets another.");
    }

    /** Only the last bytes are decoded, so this is quick for a file of any length. */
    @Override
    public List<String> tail() throws IOException {
        byte[] before = {};
        byte[] last = {};
        for (byte[] block = in.readNBytes(TAIL_BYTES); block.length > 0; block = in.readNBytes(TAIL_BYTES)) {
            count(block.length);
            before = last;
            last = block;
        }
        byte[] both = Arrays.copyOf(before, before.length + last.length);
        System.arraycopy(last, 0, both, before.length, last.length);
        return new String(both, requireNonNullElse(guess, decoder.charset()))
                .lines()
                .toList();
    }

    @Override
    public @Nullable Line next() throws IOException {
        line.setLength(0);
        while (chars.hasRemaining() || fill()) {
            char c = chars.get();
            boolean endOfCrLf = c == '\n' && afterReturn;
            afterReturn = c == '\r';
            if ((c == '\n' || c == '\r') && !endOfCrLf) {
                return new Line(++lineNumber, line.toString());
            }
            // A byte-order mark may also appear in mid-file, where files were joined. Old loggers end a file with
            // Ctrl-Z.
            if (endOfCrLf || c == BYTE_ORDER_MARK || c == CTRL_Z) {
                continue;
            }
            line.append(c == NO_BREAK_SPACE ? ' ' : c);
            if (line.length() > MOST_LINE_CHARS) {
                throw new HistoryException(
                        "line " + (lineNumber + 1) + " is over the limit of " + MOST_LINE_CHARS + " characters.");
            }
        }
        return line.isEmpty() ? null : new Line(++lineNumber, line.toString());
    }

    @SuppressWarnings("ByteBufferBackingArray") // Allocated here.
    private boolean fill() throws IOException {
        int count = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
        bytes.position(bytes.position() + Math.max(0, count)).flip();
        count(count);
        chars.clear();
        while (decoder.decode(bytes, chars, count < 0).isError()) {
            chars.put(new String(new byte[] {bytes.get()}, Encodings.WESTERN));
        }
        return chars.flip().hasRemaining() || (count >= 0 && fill());
    }

    private void count(int moreBytes) {
        bytesRead += moreBytes;
        if (bytesRead > MOST_BYTES) {
            throw new HistoryException("is over the limit of " + (MOST_BYTES >> 30) + " GB of text. Split it.");
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
