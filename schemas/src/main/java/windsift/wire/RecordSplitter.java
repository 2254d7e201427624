package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the values in a record that should each be a reading: one, or those of an array or of several lines. */
final class RecordSplitter {
    /** Just under Kafka's default limit, so that the record can still be rejected whole. */
    static final int MOST_BATCH_BYTES = 900_000;

    static final int MOST_PIECES = 10_000;

    /**
     * A value, or what is wrong with a line that holds none.
     *
     * @param text what stands for it if it is rejected; null if it is the whole record
     */
    @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
    record Piece(JsonNode value, @Nullable BadRecordException flaw, byte @Nullable [] text) {}

    private RecordSplitter() {}

    /** The pieces of the JSON in the rest of some bytes. A line that is broken costs only itself. */
    static List<Piece> ofJson(byte[] bytes, int from) {
        try {
            return of(ReadingJson.values(bytes, from, bytes.length));
        } catch (BadRecordException whole) {
            List<Piece> lines = byLine(bytes, from);
            // Otherwise the lines are those of one value that is laid out for reading.
            if (lines.size() > 1
                    && 2
                                    * lines.stream()
                                            .filter(line -> line.value().isObject())
                                            .count()
                            >= lines.size()) {
                return lines;
            }
            throw whole;
        }
    }

    static List<Piece> of(List<JsonNode> values) {
        List<Piece> pieces = new ArrayList<>();
        for (JsonNode value : values) {
            JsonNode content = Wrappers.open(value);
            Optional<JsonNode> batch = Wrappers.batchIn(content);
            if (batch.isEmpty() && values.size() == 1) {
                return List.of(new Piece(content, null, null));
            }
            batch.ifPresentOrElse(
                    elements -> elements.forEach(element -> add(pieces, pieceOf(Wrappers.open(element)))),
                    () -> add(pieces, pieceOf(content)));
        }
        if (pieces.isEmpty()) {
            throw new BadRecordException("it holds no reading");
        }
        return pieces;
    }

    private static List<Piece> byLine(byte[] bytes, int from) {
        List<Piece> pieces = new ArrayList<>();
        for (int start = from, end = from; start < bytes.length; start = ++end) {
            while (end < bytes.length && bytes[end] != '\n') {
                end++;
            }
            byte[] line = Arrays.copyOfRange(bytes, start, end);
            if (!new String(line, UTF_8).isBlank()) {
                piecesOfLine(line).forEach(piece -> add(pieces, piece));
            }
        }
        return pieces;
    }

    private static List<Piece> piecesOfLine(byte[] line) {
        try {
            List<Piece> pieces = of(ReadingJson.values(line, 0, line.length));
            return pieces.get(0).text() == null
                    ? List.of(new Piece(pieces.get(0).value(), null, line))
                    : pieces;
        } catch (BadRecordException flaw) {
            return List.of(new Piece(MissingNode.getInstance(), flaw, line));
        }
    }

    private static Piece pieceOf(JsonNode value) {
        return new Piece(value, null, value.toString().getBytes(UTF_8));
    }

    private static void add(List<Piece> pieces, Piece piece) {
        if (pieces.size() == MOST_PIECES) {
            throw new BadRecordException("it is over the limit of " + MOST_PIECES + " readings in one record");
        }
        pieces.add(piece);
    }
}
