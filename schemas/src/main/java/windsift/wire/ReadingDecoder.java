package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import windsift.wire.RecordSplitter.Piece;

/** Reads the records of the readings topic, in all the shapes that loggers and gateways give them. Any thread may call. */
public final class ReadingDecoder {

    /** Reads the Avro that follows a framing. */
    interface AvroReader {
        JsonNode value(String topic, Headers headers, byte[] bytes);

        /** Empty where keys cannot be read. */
        default Optional<JsonNode> key(String topic, Framing framing, byte[] bytes) {
            return Optional.empty();
        }
    }

    private final AvroReader avro;
    private final ReadingParser asConfigured;
    private final ReadingParser standard = new ReadingParser(Map.of());

    ReadingDecoder(AvroReader avro, Map<String, String> settings) {
        this.avro = avro;
        asConfigured = new ReadingParser(settings);
    }

    /**
     * The readings in a record, and what is wrong with any that cannot be read. There is always at least one part.
     *
     * @param arrival when the record reached Kafka
     * @throws RegistryException if the registry is needed and fails, which says nothing about the record
     */
    public List<RecordPart> decode(
            String topic, Headers headers, byte @Nullable [] key, byte @Nullable [] value, Instant arrival) {
        // A file's units and zones were settled when it was read.
        ReadingParser parser = Purpose.of(headers).isFromFile() ? standard : asConfigured;
        try {
            var keyId = new KeyId(avro, parser, topic, headers, key);
            return piecesOf(topic, headers, value).stream()
                    .map(piece -> partOf(piece, parser, keyId, arrival))
                    .toList();
        } catch (BadRecordException e) {
            return List.of(new RecordPart.Bad(e, null, null));
        }
    }

    private List<Piece> piecesOf(String topic, Headers headers, byte @Nullable [] value) {
        if (value == null || value.length == 0) {
            throw new BadRecordException("it has no value");
        }
        requireAtMost(value, RecordSplitter.MOST_BATCH_BYTES);
        OptionalInt json = jsonOffsetIn(headers, value);
        if (json.isPresent()) {
            return jsonPieces(value, json.getAsInt());
        }
        requireAtMost(value, Records.MAX_READING_BYTES);
        return RecordSplitter.of(List.of(avro.value(topic, headers, value)));
    }

    /** Where a value's JSON starts; empty if it is Avro. */
    static OptionalInt jsonOffsetIn(Headers headers, byte[] value) {
        if (!Framing.isFramed(headers, value)) {
            return OptionalInt.of(0);
        }
        int body = Framing.bodyOffsetIn(headers, value);
        // Confluent frames JSON like Avro. No Avro value is valid JSON by chance, so the registry need not be asked.
        return looksLikeJson(value, body)
                        && !ReadingJson.valuesIfAny(value, body).isEmpty()
                ? OptionalInt.of(body)
                : OptionalInt.empty();
    }

    private static List<Piece> jsonPieces(byte[] value, int from) {
        List<Piece> pieces = RecordSplitter.ofJson(value, from);
        if (pieces.get(0).text() == null) {
            requireAtMost(value, Records.MAX_READING_BYTES);
        }
        return pieces;
    }

    private static RecordPart partOf(Piece piece, ReadingParser parser, KeyId keyId, Instant arrival) {
        if (piece.flaw() != null) {
            return new RecordPart.Bad(piece.flaw(), null, piece.text());
        }
        try {
            if (piece.text() != null) {
                requireAtMost(piece.text(), Records.MAX_READING_BYTES);
            }
            if (!piece.value().isObject()) {
                throw new BadRecordException("it is neither a JSON object nor an Avro record");
            }
            Optional<String> ownId = parser.idIn(piece.value());
            String id = ownId.or(keyId::read).orElseThrow(parser::lackOfId);
            try {
                ReadingParser.Parsed parsed = parser.parse(id, piece.value(), arrival);
                var good = new RecordPart.Good(
                        parsed.reading(), ownId.isEmpty() || keyId.names(id), parsed.marks(), piece.text());
                return parsed.flawOfSpeed() == null
                        ? good
                        : new RecordPart.Bad(parsed.flawOfSpeed().of(id), good, piece.text());
            } catch (BadRecordException e) {
                throw e.of(id);
            }
        } catch (BadRecordException e) {
            return new RecordPart.Bad(e, null, piece.text());
        }
    }

    private static boolean looksLikeJson(byte[] bytes, int from) {
        int first = from;
        while (first < bytes.length && Character.isWhitespace(bytes[first])) {
            first++;
        }
        return first < bytes.length && (bytes[first] == '{' || bytes[first] == '[');
    }

    static void requireAtMost(byte[] bytes, int most) {
        if (bytes.length > most) {
            throw new BadRecordException("its " + bytes.length + " bytes are over the limit of " + most);
        }
    }
}
