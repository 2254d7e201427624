package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.ForecastStatus;
import windsift.avro.HorizonForecast;
import windsift.avro.WindForecast;
import windsift.avro.WindReading;

class AvroSerdeTest {
    private static final WindReading READING =
            new WindReading("mast-ø", Instant.parse("2024-03-01T00:00:00Z"), 7.5, null, 600.0, null, null, null);

    @AutoClose
    private final StubRegistry registry = new StubRegistry(null);

    AvroSerdeTest() throws IOException {}

    private static byte[] write(Records records) {
        return records.readings().serializer().serialize("readings", READING);
    }

    private static WindReading read(Records records, byte[] bytes) {
        return records.readings().deserializer().deserialize("readings", bytes);
    }

    private static void assertIsTheReading(WindReading reading) {
        assertThat(PlainJson.write(reading)).isEqualTo(PlainJson.write(READING));
    }

    private Schema writerWith(String extraType) {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "TheirOwnName", "fields": [
                  {"name": "sensor_id", "type": "string"}, {"name": "timestamp", "type": "long"},
                  {"name": "wind_speed", "type": "float"}, {"name": "extra", "type": %s}]}""".replace("%s", extraType));
        registry.schemas.put("ids/9", schema);
        return schema;
    }

    @Test
    void aRecordIsAZeroByteASchemaIdAndItsBody() {
        byte[] bytes = write(registry.records());
        assertThat(bytes).startsWith(0, 0, 0, 0, 1);
        assertThat(registry.calls).containsExactly("POST /subjects/readings-value/versions");
        assertIsTheReading(read(registry.records(), bytes));
    }

    @Test
    void aGuidInTheHeaderWinsOverWhatThePayloadStartsWith() {
        byte[] framed = write(registry.records());
        registry.schemas.put("guids/" + StubRegistry.GUID, registry.schemas.remove("ids/1"));
        byte[] guid = ByteBuffer.allocate(17)
                .put((byte) 1)
                .put(HexFormat.of().parseHex(StubRegistry.GUID.toString().replace("-", "")))
                .array();
        byte[] body = Arrays.copyOfRange(framed, 5, framed.length);
        Records records = registry.records();
        assertIsTheReading(records.readings()
                .deserializer()
                .deserialize("readings", new RecordHeaders().add(Records.SCHEMA_HEADER, guid), body));
        assertIsTheReading(read(
                records,
                ByteBuffer.allocate(17 + body.length).put(guid).put(body).array()));
    }

    @Test
    void aWriterMayAddFieldsAndNameItsRecordAsItLikes() throws IOException {
        Schema schema = writerWith("{\"type\": \"map\", \"values\": \"string\"}");
        var record = new GenericData.Record(schema);
        List<Object> values = List.of("m", 1000L, 2.5f, Map.of("firmware", "2.1"));
        IntStream.range(0, 4).forEach(field -> record.put(field, values.get(field)));
        var bytes = new ByteArrayOutputStream();
        bytes.write(Framing.prefix(9));
        new GenericDatumWriter<>(schema).write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        assertThat(read(registry.records(), bytes.toByteArray()))
                .isEqualTo(new WindReading("m", Instant.ofEpochSecond(1), 2.5, null, null, null, null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"type\": \"array\", \"items\": \"null\"}", "\"string\"", "[\"null\", \"TheirOwnName\"]"})
    void aFewBytesThatClaimVastContentAreRefused(String extraType) throws IOException {
        writerWith(extraType);
        var bytes = new ByteArrayOutputStream();
        bytes.write(Framing.prefix(9));
        var out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        for (int i = 0; i < 7000; i++) {
            out.writeString("m");
            out.writeLong(1);
            out.writeFloat(1);
            out.writeLong(extraType.contains("Their") ? 1 : i < 100 ? 2_000_000_000 : 0);
        }
        assertThatThrownBy(() -> read(registry.records(), bytes.toByteArray()))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining("do not fit");
    }

    @Test
    void damagedBytesAreReadOrRefusedButNeverCrashTheDecoder() {
        Records records = registry.records();
        var random = new Random(1);
        int refused = 0;
        for (byte[] sound : List.of(write(records), PlainJson.write(READING).getBytes(UTF_8))) {
            for (int trial = 0; trial < 5000; trial++) {
                byte[] bytes =
                        Arrays.copyOf(sound, random.nextInt(4) == 0 ? 5 + random.nextInt(sound.length) : sound.length);
                random.ints(2, 0, bytes.length)
                        .filter(at -> at >= 5)
                        .forEach(at -> bytes[at] = (byte) random.nextInt());
                try {
                    assertThat(SensorIds.flawIn(
                                    read(records, bytes).getSensorId().toString()))
                            .isEmpty();
                } catch (BadRecordException expected) {
                    refused++;
                }
            }
        }
        assertThat(refused).isBetween(3000, 9900);
    }

    @Test
    void anUnknownIdIsABadRecordButAFailingRegistryIsNot() {
        byte[] bytes = write(registry.records());
        assertThatThrownBy(() -> read(registry.records(), Framing.prefix(77))).isInstanceOf(BadRecordException.class);
        registry.failures.addAll(List.of(503, 429, 500, 404, 404));
        Records records = registry.records();
        assertThatThrownBy(() -> read(records, bytes))
                .isInstanceOf(RegistryException.class)
                .hasMessageContaining("HTTP 500");
        assertThatThrownBy(() -> read(records, bytes)).as("a proxy's 404").isInstanceOf(RegistryException.class);
        registry.failures.add(404);
        assertThatThrownBy(() -> read(records, bytes))
                .as("a route that a working registry lacks")
                .isInstanceOf(BadRecordException.class);
        registry.failures.add(502);
        assertIsTheReading(read(records, bytes));
    }

    @Test
    void withoutAutoRegistrationTheSchemaIsLookedUpOrTheLatestIsUsed() {
        write(registry.records("auto.register.schemas", "false"));
        write(registry.records("auto.register.schemas", "false", "use.latest.version", "true"));
        assertThat(registry.calls)
                .containsExactly("POST /subjects/readings-value", "GET /subjects/readings-value/versions/latest");
    }

    @Test
    void basicAndBearerCredentialsAreSentAndNeverShown() {
        registry.authorization = "Basic " + Base64.getEncoder().encodeToString("ops:s3cret".getBytes(UTF_8));
        assertThat(write(registry.records(
                        "basic.auth.credentials.source", "USER_INFO", "basic.auth.user.info", "ops:s3cret")))
                .isNotEmpty();
        Records inUrl = registry.records(Records.REGISTRY_URL, registry.url().replace("//", "//ops:s3cret@"));
        assertThat(write(inUrl)).isNotEmpty();
        registry.authorization = "Bearer t0ken";
        assertThat(write(registry.records("bearer.auth.token", "t0ken"))).isNotEmpty();
        assertThatThrownBy(() -> inUrl.prepareToSend("other"))
                .hasMessageContaining("refuses the credentials")
                .hasMessageNotContaining("s3cret");
        assertThatThrownBy(() -> registry.records(Records.REGISTRY_URL, "ops:s3cret@ nowhere"))
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void tlsWorksWithATruststoreAndNotWithout(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("registry.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        assertThat(new ProcessBuilder(
                                keytool,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=registry",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                store.toString(),
                                "-storepass",
                                "changeit")
                        .start()
                        .waitFor())
                .isZero();
        var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), "changeit".toCharArray()), "changeit".toCharArray());
        var tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        try (var secure = new StubRegistry(tls)) {
            assertThat(write(secure.records(
                            "schema.registry.ssl.truststore.location",
                            store.toString(),
                            "schema.registry.ssl.truststore.password",
                            "changeit")))
                    .isNotEmpty();
            assertThatThrownBy(() -> write(secure.records()))
                    .isInstanceOf(RegistryException.class)
                    .hasMessageContaining("PKIX");
        }
    }

    /** Stands in for a serde from another vendor. */
    public static final class OtherVendorsSerde implements Serde<WindReading> {
        private String name;

        @Override
        public void configure(Map<String, ?> settings, boolean isKey) {
            name = (String) settings.get("own.setting");
        }

        @Override
        public Serializer<WindReading> serializer() {
            return (topic, reading) -> new byte[] {0, 42};
        }

        @Override
        public Deserializer<WindReading> deserializer() {
            return (topic, bytes) -> switch (bytes[1]) {
                case 42 -> WindReading.newBuilder(READING).setSensorId(name).build();
                case 1 -> throw new UncheckedIOException(new ConnectException());
                default -> throw new UncheckedIOException(new EOFException());
            };
        }
    }

    @Test
    void anotherSerdeCanBeSwappedIn() {
        Records records =
                registry.records("avro.serde.class", OtherVendorsSerde.class.getName(), "serde.own.setting", "theirs");
        assertThat(read(records, write(records)).getSensorId()).hasToString("theirs");
        assertThatThrownBy(() -> read(records, new byte[] {0, 1})).isInstanceOf(RegistryException.class);
        assertThatThrownBy(() -> read(records, new byte[] {0, 2})).isInstanceOf(BadRecordException.class);
        assertThatThrownBy(() -> registry.records("avro.serde.class", "no.Such"))
                .isInstanceOf(ConfigException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whereOnlyTheReleasedForecastSchemaIsRegisteredAndNoOtherMayBeForecastsAreWrittenInIt(boolean useLatest) {
        registry.schemas.put("ids/1", ReleasedSchemas.FORECASTS.get(0));
        registry.refusesOtherSchemas = true;
        Records records = registry.records("auto.register.schemas", "false", "use.latest.version", "" + useLatest);
        var horizon =
                new HorizonForecast(1, Instant.EPOCH, 1f, 2f, 3f, 4f, 5f, 6f, 7f, 8f, null, List.of(), null, null);
        var forecast = new WindForecast(
                "m",
                Instant.EPOCH,
                "PT10M",
                "auto",
                ForecastStatus.GOOD,
                5f,
                90f,
                List.of(horizon),
                1,
                true,
                null,
                null,
                null,
                0,
                null,
                null);

        byte[] bytes = records.forecasts().serializer().serialize("forecasts", forecast);

        assertThat(PlainJson.write(records.forecasts().deserializer().deserialize("forecasts", bytes)))
                .isEqualTo(PlainJson.write(forecast));
    }
}
