package windsift.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.avro.PowerLimit;
import windsift.avro.WeatherRun;
import windsift.avro.WindAlert;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.avro.WindSchedule;

/** The failures are shaped as Confluent's {@code AbstractKafkaAvroDeserializer} and {@code toKafkaException} throw them. */
class ForeignSerdeTest {
    private static final List<Object> TYPES = new CopyOnWriteArrayList<>();

    /** Like Confluent's {@code RestClientException}. */
    public static final class Answer extends Exception {
        private static final long serialVersionUID = 1;
        private final int status;
        private final int errorCode;

        Answer(int status, int errorCode) {
            super(status + " " + errorCode);
            this.status = status;
            this.errorCode = errorCode;
        }

        public int getStatus() {
            return status;
        }

        public int getErrorCode() {
            return errorCode;
        }
    }

    /** It notes the type that it is to read. */
    public static final class Noting extends Serdes.WrapperSerde<byte[]> {
        public Noting() {
            super(Serdes.ByteArray().serializer(), Serdes.ByteArray().deserializer());
        }

        @Override
        public void configure(Map<String, ?> settings, boolean isKey) {
            TYPES.add(settings.get("specific.avro.value.type"));
        }
    }

    private static Throwable wrapped(Throwable cause) {
        return new SerializationException("Error for id 7", cause);
    }

    static Stream<Throwable> faultsOfTheRecord() {
        byte[] endless = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
        return Stream.of(
                wrapped(catchThrowable(
                        () -> DecoderFactory.get().binaryDecoder(endless, null).readInt())),
                wrapped(catchThrowable(() ->
                        DecoderFactory.get().binaryDecoder(new byte[1], null).readDouble())),
                wrapped(new IOException("Unknown magic byte")),
                wrapped(new ArrayIndexOutOfBoundsException()),
                wrapped(new Answer(404, 40403)),
                new AuthorizationException("Error for id 7", new Answer(403, 40301)));
    }

    static Stream<Throwable> outages() {
        var notJson = new IOException("Unexpected character '<'");
        notJson.setStackTrace(new StackTraceElement[] {
            new StackTraceElement(
                    "io.confluent.kafka.schemaregistry.client.rest.RestService", "sendHttpRequest", null, 1)
        });
        return Stream.of(
                wrapped(new ConnectException()),
                wrapped(notJson),
                wrapped(new Answer(404, 50005)),
                wrapped(new Answer(500, 50001)),
                new TimeoutException("Error for id 7", new SocketTimeoutException()),
                new ThrottlingQuotaExceededException("Too many requests"),
                new AuthenticationException("Error for id 7", new Answer(401, 401)),
                new AuthorizationException("Error for id 7", new Answer(403, 50005)));
    }

    @ParameterizedTest
    @MethodSource("faultsOfTheRecord")
    void aCorruptOrDeniedRecordIsNoOutage(Throwable failure) {
        assertThat(SerdeFailures.isOutage(failure, false)).isFalse();
    }

    @ParameterizedTest
    @MethodSource("outages")
    void aFailingRegistryIsOne(Throwable failure) {
        assertThat(SerdeFailures.isOutage(failure, false)).isTrue();
    }

    @Test
    void eachTopicsSerdeIsToldItsOwnType() {
        new Records(Map.of(
                "avro.serde.class",
                Noting.class.getName(),
                "serde.specific.avro.value.type",
                WindReading.class.getName()));
        assertThat(TYPES)
                .containsExactlyInAnyOrder(
                        WindReading.class,
                        WindForecast.class,
                        WeatherRun.class,
                        PowerLimit.class,
                        WindPowerForecast.class,
                        WindSchedule.class,
                        WindAlert.class);
    }

    @Test
    void bytesThatStartLikeAGuidDoNotWaitForARegistryThatHasNone() {
        assertThat(SerdeFailures.isOutage(
                        wrapped(new Answer(404, 404)), Framing.isByGuid(new RecordHeaders(), new byte[] {1, 2})))
                .isFalse();
        assertThat(SerdeFailures.isOutage(
                        wrapped(new Answer(404, 404)), Framing.isByGuid(new RecordHeaders(), new byte[] {0, 2})))
                .isTrue();
    }
}
