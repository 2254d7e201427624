package windsift.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/**
 * Presents a JSON document as JSON Lines, with a line for each row in it. An array is read element by element, so it may be of any length.
 * Each line has the number of the line on which its element starts.
 */
final class JsonDocumentLines implements Lines {
    private static final int SNIFFED_BYTES = 1 << 16;
    private static final Pattern START = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"");
    private static final Pattern WHOLE_OBJECT = Pattern.compile("\\s*\\{.*},?\\s*");

    private final JsonParser parser;
    private Iterator<JsonNode> pending = Collections.emptyIterator();
    private long lineNumber;

    JsonDocumentLines(InputStream in) throws IOException {
        parser = RecordLines.JSON.createParser(in);
    }

    /** Whether a stream holds JSON that has no object on each line. That is left to the reader of text, which can skip a broken line. */
    static boolean isNextIn(BufferedInputStream in) throws IOException {
        in.mark(SNIFFED_BYTES);
        // Without its byte-order mark and its zeros, UTF-16 starts like UTF-8.
        String start = new String(in.readNBytes(SNIFFED_BYTES), ISO_8859_1)
                .replaceFirst("^[\\x80-\\xff]+", "")
                .replace("\0", "");
        in.reset();
        List<String> lines = start.lines()
                .filter(line -> !line.isBlank() && !line.strip().equals("["))
                .limit(3)
                .toList();
        boolean isLines = lines.size() > 1
                && !lines.get(0).strip().equals("{")
                && !lines.get(0).strip().startsWith("[")
                && lines.stream().filter(WHOLE_OBJECT.asMatchPredicate()).count() > 1;
        return START.matcher(start).lookingAt() && !isLines;
    }

    @Override
    public @Nullable Line next() throws IOException {
        while (!pending.hasNext()) {
            JsonToken token = parser.nextToken();
            if (token == null) {
                return null;
            }
            if (token == JsonToken.START_OBJECT) {
                lineNumber = parser.currentTokenLocation().getLineNr();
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
