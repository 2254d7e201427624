package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import windsift.avro.WindReading;
import windsift.state.Memory;
import windsift.step.Reading;
import windsift.step.Stamps;
import windsift.step.Step;
import windsift.step.StepCloser;
import windsift.step.StepLength;
import windsift.step.Timing;

/**
 * What {@code tools/fuzz} runs under Jazzer. Whatever the bytes, the decoder must answer with readings that the
 * forecaster can take, or with refusals.
 *
 * <p>An input is a key and a value with a line end between them. For Avro the key's place holds the writer's schema.
 */
public final class DecoderFuzzer {
    private static final Map<String, String> SETTINGS =
            Map.of("reading.zone.m", "Europe/Berlin", "reading.field.speed.n", "data.ws");

    private DecoderFuzzer() {}

    /** The target for JSON, framed or not. */
    public static final class Json {
        private Json() {}

        public static void fuzzerTestOneInput(byte[] input) {
            check(null, firstLine(input), rest(input));
        }
    }

    /** The target for Avro values and their schemas. */
    public static final class Avro {
        private Avro() {}

        public static void fuzzerTestOneInput(byte[] input) {
            Schema schema;
            try {
                schema = RegistryClient.parse(new String(firstLine(input), UTF_8));
            } catch (BadRecordException refused) {
                return;
            }
            byte[] body = rest(input);
            byte[] framed = ByteBuffer.allocate(5 + body.length)
                    .put(Framing.prefix(1))
                    .put(body)
                    .array();
            check(schema, framed, framed);
        }
    }

    private static void check(Schema schema, byte[] key, byte[] value) {
        var avro = new ReadingDecoder.AvroReader() {
            @Override
            public JsonNode value(String topic, Headers headers, byte[] bytes) {
                return key(topic, Framing.of(headers, bytes), bytes).orElseThrow();
            }

            @Override
            public Optional<JsonNode> key(String topic, Framing framing, byte[] bytes) {
                return Optional.of(
                        AvroTree.read(schema == null ? WindReading.getClassSchema() : schema, framing, bytes));
            }
        };
        Instant now = Instant.parse("2024-05-01T12:00:00Z");
        List<RecordPart> parts =
                new ReadingDecoder(avro, SETTINGS).decode("readings", new RecordHeaders(), key, value, now);
        require(!parts.isEmpty(), "a record vanished");
        var closer = new StepCloser(
                new Timing(StepLength.parse("10m"), Duration.ofMinutes(2), Duration.ZERO, Duration.ofHours(1)),
                new Stamps(Duration.ZERO, false, Duration.ZERO),
                Memory.scratch());
        var listener = new StepCloser.Listener() {
            @Override
            public void closed(Step step, boolean isSpike, boolean again) {
                if (isSpike || !step.hasSpeed()) {
                    return;
                }
                require(step.speed() >= 0 && step.speed() <= Reading.MAX_SPEED, "a step of " + step.speed() + " m/s");
            }

            @Override
            public void heldWasStray() {}
        };
        for (RecordPart part : parts) {
            if (part instanceof RecordPart.Good good) {
                require(
                        SensorIds.flawIn(good.reading().getSensorId().toString())
                                .isEmpty(),
                        "an unfit id");
                closer.accept(RecordMapper.toCore(good.reading()), now, listener);
            }
        }
        closer.flush(listener);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    private static byte[] firstLine(byte[] input) {
        int end = 0;
        while (end < input.length && input[end] != '\n') {
            end++;
        }
        return Arrays.copyOf(input, end);
    }

    private static byte[] rest(byte[] input) {
        return Arrays.copyOfRange(input, Math.min(input.length, firstLine(input).length + 1), input.length);
    }
}
