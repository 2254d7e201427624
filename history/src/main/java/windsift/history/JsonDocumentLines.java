package windsift.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/**
 * Presents a JSON document as JSON Lines, with a line for each row in it, or as a plain table if its rows are arrays. An array is read element by element, so it may be of any length.
 * Each line has the number of the line on which its element starts.
 */
final class JsonDocumentLines implements Lines {
    private static final int SNIFFED_BYTES = 1 << 16;
    private static final Pattern START = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"|\\s*\\[\\s*\\[");

    private final JsonParser parser;
    private Iterator<? extends JsonNode> pending = Collections.emptyIterator();
    private long lineNumber;

    /** Without an encoding, it is detected. */
    JsonDocumentLines(BufferedInputStream in, @Nullable Charset encoding) throws IOException {
        Charset charset = encoding != null ? encoding : Encodings.actualOf(startOf(in));
        // The parser tells the kinds of Unicode apart by itself, and skips a byte-order mark.
        parser = charset.name().startsWith("UTF")
                ? RecordLines.JSON.createParser(in)
                : RecordLines.JSON.createParser(new InputStreamReader(in, charset));
    }

    /** Whether a stream holds JSON that has no object on each line. That is left to the reader of text, which can skip a broken line. */
    static boolean isNextIn(BufferedInputStream in) throws IOException {

        // Without its byte-order mark and its zeros, UTF-16 starts like UTF-8.
        String start = new String(startOf(in), ISO_8859_1)
                .replaceFirst("^[\\x80-\\xff]+", "")
                .replace("\0", "");

        List<String> lines = start.lines()
                .filter(line -> !line.isBlank() && !line.strip().equals("["))
                .limit(3)
                .toList();
        boolean isLines = lines.size() > 1
                && !lines.get(0).strip().equals("{")
                && !lines.get(0).strip().startsWith("[")
                && lines.stream().filter(JsonDocumentLines::isWholeObject).count() > 1;
        return START.matcher(start).lookingAt() && !isLines;
    }

    private static byte[] startOf(BufferedInputStream in) throws IOException {
        in.mark(SNIFFED_BYTES);
        byte[] start = in.readNBytes(SNIFFED_BYTES);
        in.reset();
        return start;
    }

    private static boolean isWholeObject(String line) {
        try {
            return RecordLines.JSON.readTree(line).isObject();
        } catch (JsonProcessingException e) {
            return false;
        }
    }

    @Override
    public @Nullable Line next() throws IOException {
        while (!pending.hasNext()) {
            JsonToken token = parser.nextToken();
            if (token == null) {
                return null;
            }
            lineNumber = parser.currentTokenLocation().getLineNr();
            if (token == JsonToken.START_ARRAY && parser.getParsingContext().getNestingDepth() > 1) {
                JsonNode cells = parser.readValueAsTree();
                return new Line(lineNumber, Dialect.joined(cells.valueStream().map(RecordLines::textOf)));
            }
            if (token == JsonToken.START_OBJECT) {
                pending = JsonRecords.in(parser.readValueAsTree()).iterator();
            }
        }
        return new Line(lineNumber, pending.next().toString());
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
