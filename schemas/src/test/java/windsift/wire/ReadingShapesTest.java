package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindReading;
import windsift.step.Reading;

/** The shapes in which loggers and gateways send readings, each with its right value. */
class ReadingShapesTest {
    private static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");
    private static final String PLAIN = "{'sensor_id': 'm', 'timestamp': 1714564800000, 'wind_speed': 7.5}";
    private static final WindReading READING = new WindReading("m", NOON, 7.5, null, null, null, null, null);

    @AutoClose
    private final StubRegistry registry = new StubRegistry(null);

    private final RecordHeaders headers = new RecordHeaders();
    private Records records = registry.records();
    private Instant arrival = NOON;

    ReadingShapesTest() throws IOException {}

    private static byte[] bytes(String json) {
        return json == null ? null : json.replace('\'', '"').getBytes(UTF_8);
    }

    private static byte[] framed(int id, byte[] body) {
        return ByteBuffer.allocate(5 + body.length)
                .put(Framing.prefix(id))
                .put(body)
                .array();
    }

    private static String with(String fields) {
        return PLAIN.replace("}", ", " + fields + "}");
    }

    private List<RecordPart> decode(byte[] key, byte[] value) {
        return records.readingDecoder().decode("readings", headers, key, value, arrival);
    }

    private static WindReading only(List<RecordPart> parts) {
        assertThat(parts).singleElement().isInstanceOf(RecordPart.Good.class);
        return ((RecordPart.Good) parts.get(0)).reading();
    }

    private WindReading read(String json) {
        return only(decode(null, bytes(json)));
    }

    private BadRecordException refusal(String json) {
        return ((RecordPart.Bad) decode(null, bytes(json)).get(0)).cause();
    }

    /** Registers a schema, and frames a value that is given in Avro's JSON encoding. */
    private byte[] avro(int id, String schemaText, String value) throws IOException {
        Schema schema = new Schema.Parser(NameValidator.NO_VALIDATION)
                .setValidateDefaults(false)
                .parse(schemaText.replace('\'', '"'));
        registry.schemas.put("ids/" + id, schema);
        Object datum = new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, value.replace('\'', '"')));
        return AvroBytes.of(Framing.prefix(id), new GenericDatumWriter<>(schema), datum);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'sensor_id': 'm', 'timestamp': '1714564800000', 'wind_speed': ' 7.5'}",
                "{'sensor_id': 'm', 'timestamp': 1714564800, 'wind_speed': '7,5', 'wind_direction': '', 'period_seconds': ''}",
                "{'sensor_id': 'm', 'timestamp': 1714564800.0, 'wind_speed': '75e-1'}",
                "{'sensor_id': 'm', 'timestamp': 1714564800000000, 'wind_speed': 7.5}",
                "{'sensor_id': 'm', 'timestamp': 1714564800000000000, 'wind_speed': 7.5}",
                "{'sensor_id': 'm', 'timestamp': '2024-05-01 12:00:00 UTC', 'wind_speed': 7.5}",
                "{'sensor_id': 'm', 'timestamp': '2024-05-01 14:00:00.000000 +0200', 'wind_speed': 7.5}",
                "{'sensor_id': 'm', 'timestamp': '2024-05-01 14:00:00+02', 'wind_speed': 7.5}",
                "{'SENSOR_ID': 'm', 'TIMESTAMP': 1714564800000, 'WIND_SPEED': 7.5}",
                "[" + PLAIN + "]",
                PLAIN + "\r\n",
                "{'schema': null, 'payload': " + PLAIN + "}",
                "{'schema': {'type': 'string'}, 'payload': '{\\'sensor_id\\': \\'m\\', \\'timestamp\\': 1714564800, \\'wind_speed\\': 7.5}'}",
                "{'schema': {'type': 'struct', 'fields': [{'field': 'wind_speed', 'type': 'bytes', 'name': 'org.apache.kafka.connect.data.Decimal',"
                        + " 'parameters': {'scale': '2'}}]}, 'payload': {'sensor_id': 'm', 'timestamp': 1714564800000, 'wind_speed': 'Au4='}}",
                "{'fields': {'wind_speed': 7.5, 'Quality': 'The operation succeeded. StatusGood (0x0)'}, 'name': 'modbus', 'tags': {'sensor_id': 'm'}, 'timestamp': 1714564800}",
                "{'metrics': [{'fields': {'wind_speed': 7.5}, 'tags': {'sensor_id': 'm'}, 'timestamp': 1714564800}]}"
            })
    void everyShapeOfJsonGivesTheSameReading(String json) {
        assertThat(read(json)).isEqualTo(READING);
    }

    @Test
    void aSchemaThatOnlyConfluentsRegistryAcceptsIsRead() throws IOException {
        String schema =
                "{'type': 'record', 'name': 'Value', 'namespace': 'wind-farm.db-1', 'fields': [{'name': 'sensor_id', 'type': 'string'},"
                        + " {'name': 'timestamp', 'type': 'long', 'default': 'now'}, {'name': 'wind_speed', 'type': 'double', 'default': null}]}";

        assertThat(only(decode(null, avro(7, schema, PLAIN)))).isEqualTo(READING);
    }

    @Test
    void aMessageThatConnectPassesOnAsBytesIsRead() {
        assertThat(read("{'schema': {'type': 'bytes'}, 'payload': '"
                        + Base64.getEncoder().encodeToString(bytes(PLAIN)) + "'}"))
                .isEqualTo(READING);
    }

    @ParameterizedTest
    @CsvSource({
        "1714564800.25,2024-05-01T12:00:00.250Z",
        "86400,1970-01-01T00:01:26.400Z",
        "-86400000000,1967-04-07T00:00:00Z",
        "86400000000,1972-09-27T00:00:00Z"
    })
    void aNumberIsMillisecondsUnlessItsSizeLeavesNoDoubt(String number, Instant time) {
        assertThat(read(PLAIN.replace("1714564800000", number)).getTimestamp()).isEqualTo(time);
    }

    @ParameterizedTest
    @CsvSource({
        "m/s,7.5",
        "km/h,2.0833",
        "KMH,2.0833",
        "kn,3.8583",
        "Knots,3.8583",
        "mph,3.3528",
        "ft/s,2.286",
        "'',7.5"
    })
    void aUnitIsObeyed(String unit, double speed) {
        assertThat(read(with("'unit': '" + unit + "'")).getWindSpeed()).isEqualTo(speed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'m/min'", "'beaufort'", "3"})
    void anUnknownUnitIsNeverTakenForMetresASecond(String unit) {
        assertThat(refusal(with("'unit': " + unit))).hasMessageContaining("not a unit of speed");
        records = registry.records("reading.field.unit", "speed_unit");
        assertThat(read(with("'unit': " + unit))).as("with the remedy").isEqualTo(READING);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'bad'",
                "'BAD'",
                "'Bad_SensorFailure'",
                "'invalid'",
                "false",
                "2147483648",
                "-2147155968",
                "'0x80050000'",
                "'A low level communication error occurred. StatusBadCommunicationError (0x80050000)'"
            })
    void aQualityThatSaysBadIsRejected(String quality) {
        assertThat(refusal(with("'quality': " + quality)).isBadQuality()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"'good'", "'OK (0x0)'", "'Uncertain'", "'no error'", "true", "null", "0", "192", "-1", "0.9"})
    void anyOtherQualityIsUsed(String quality) {
        assertThat(read(with("'quality': " + quality))).isEqualTo(READING);
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "'WSW',247.5",
                "'n',0",
                "'North-East',45",
                "'250',250",
                "'',",
                "null,",
                "'VRB',-1",
                "'O',-1",
                "[1],-1"
            })
    void aDirectionNeverCostsTheSpeed(String direction, Double degrees) {
        assertThat(read(with("'wind_direction': " + direction)))
                .isEqualTo(new WindReading("m", NOON, 7.5, degrees, null, null, null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"m", "'m'", "{'SENSOR_ID': 'm'}", "{'schema': {'type': 'string'}, 'payload': 'm'}"})
    void theIdMayBeInTheKeyAlone(String key) {
        List<RecordPart> parts = decode(bytes(key), bytes(PLAIN.replace("'sensor_id': 'm',", "")));
        assertThat(parts).containsExactly(new RecordPart.Good(READING, true, Set.of(Mark.OMITS_FIELDS), null));
        assertThat(decode(bytes(key), bytes(PLAIN))).isEqualTo(parts);
    }

    @Test
    void aKeyKeepsItsZerosAndYieldsToTheValuesOwnId() {
        assertThat(only(decode(bytes("1.10"), bytes(PLAIN.replace("'sensor_id': 'm',", ""))))
                        .getSensorId())
                .hasToString("1.10");
        assertThat(decode(bytes("gateway"), bytes(PLAIN)))
                .containsExactly(new RecordPart.Good(READING, false, Set.of(Mark.OMITS_FIELDS), null));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "[%s, {'sensor_id':'m'}, %s]|{'sensor_id':'m'}",
                "[%s, 7, %s]|7",
                "%s%n{'sensor_id':'m'}%n%s|{'sensor_id':'m'}",
                "%s%n{'cut%n%n%s%n|{'cut"
            })
    void aBadElementOfABatchIsRejectedAloneWithItsOwnText(String batch, String bad) {
        List<RecordPart> parts = decode(null, bytes(batch.formatted(PLAIN, PLAIN)));
        assertThat(parts).hasSize(3);
        assertThat(List.of(only(parts.subList(0, 1)), only(parts.subList(2, 3))))
                .containsOnly(READING);
        assertThat(parts.get(1)).isInstanceOf(RecordPart.Bad.class);
        assertThat(parts.get(1).text()).isEqualTo(bytes(bad));
    }

    @Test
    void aBatchMayBeLargerThanAReadingUpToItsOwnLimit() {
        assertThat(decode(null, bytes((PLAIN + "\n").repeat(10_000))))
                .hasSize(10_000)
                .hasOnlyElementsOfType(RecordPart.Good.class);
        assertThat(refusal("[" + "1,".repeat(10_000) + "1]")).hasMessageContaining("limit of 10000 readings");
        assertThat(refusal("[]")).hasMessageContaining("no reading");
    }

    @Test
    void jsonInConfluentsFramingNeedsNoRegistry() {
        assertThat(only(decode(null, framed(7, bytes(PLAIN))))).isEqualTo(READING);
        headers.add(Records.SCHEMA_HEADER, Framing.prefix(7));
        assertThat(read(PLAIN)).isEqualTo(READING);
        assertThat(registry.calls).isEmpty();
    }

    @Test
    void brokenJsonInThatFramingCostsOneCallOfTheRegistryInAll() {
        registry.schemas.put("ids/7", Schema.create(Schema.Type.NULL));
        registry.schemaType = "JSON";
        for (int i = 0; i < 20; i++) {
            assertThat(((RecordPart.Bad)
                                    decode(null, framed(7, bytes("{broken"))).get(0))
                            .cause())
                    .hasMessageContaining("JSON");
        }
        assertThat(registry.calls).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'type': 'long', 'logicalType': 'timestamp-micros'}|1714564800000000|2024-05-01T12:00:00Z",
                "{'type': 'long', 'logicalType': 'timestamp-micros'}|86400000000|1970-01-02T00:00:00Z",
                "{'type': 'long', 'logicalType': 'timestamp-nanos'}|1714564800000000000|2024-05-01T12:00:00Z",
                "{'type': 'long', 'logicalType': 'timestamp-millis'}|1728000000|1970-01-21T00:00:00Z",
                "{'type': 'long', 'logicalType': 'local-timestamp-micros'}|1714572000000000|2024-05-01T12:00:00Z",
                "{'type': 'int', 'logicalType': 'date'}|19844|2024-05-01T00:00:00Z",
                "'int'|1714564800|2024-05-01T12:00:00Z",
                "['null', 'string']|{'string': '2024-05-01T12:00:00Z'}|2024-05-01T12:00:00Z"
            })
    void anAvroTimeIsReadByItsType(String type, String value, Instant time) throws IOException {
        records = registry.records("reading.zone", "Europe/Berlin");
        byte[] record = avro(
                9,
                "{'type': 'record', 'name': 'R', 'fields': [{'name': 'sensor_id', 'type': 'long'}, {'name': 'timestamp', 'type': "
                        + type
                        + "}, {'name': 'wind_speed', 'type': {'type': 'bytes', 'logicalType': 'decimal', 'precision': 4, 'scale': 1}}]}",
                "{'sensor_id': 17, 'timestamp': " + value + ", 'wind_speed': 'K'}");
        assertThat(only(decode(null, record)))
                .isEqualTo(new WindReading("17", time, 7.5, null, null, null, null, null));
    }

    @Test
    void ksqlDbsUpperCaseNamesAreReadWithTheIdInAnAvroKey() throws IOException {
        byte[] value = avro(
                9,
                "{'type': 'record', 'name': 'KsqlDataSourceSchema', 'fields': [{'name': 'TIMESTAMP', 'type': ['null', 'long']},"
                        + " {'name': 'WIND_SPEED', 'type': ['null', 'double']}, {'name': 'UNIT', 'type': ['null', 'string']}]}",
                "{'TIMESTAMP': {'long': 1714564800000}, 'WIND_SPEED': {'double': 27}, 'UNIT': {'string': 'km/h'}}");
        assertThat(only(decode(avro(10, "'string'", "'m'"), value))).isEqualTo(READING);
        assertThat(only(decode(
                        avro(
                                11,
                                "{'type': 'record', 'name': 'Key', 'fields': [{'name': 'SENSOR_ID', 'type': 'string'}]}",
                                "{'SENSOR_ID': 'm'}"),
                        value)))
                .isEqualTo(READING);
    }

    @Test
    void settingsNameTheFieldsAndTheUnitForAllSensorsOrForOne() {
        records = registry.records(
                "reading.field.id",
                "device",
                "reading.field.time",
                "ts",
                "reading.field.speed",
                "data.ws",
                "reading.unit",
                "km/h",
                "reading.field.speed.a.b",
                "v",
                "reading.unit.a.b",
                "knots",
                "reading.bad.quality.a.b",
                "0, 8");
        assertThat(read("{'device': 'm', 'ts': 1714564800, 'data': {'ws': 27}, 'quality': 0}"))
                .isEqualTo(READING);
        assertThat(read("{'device': 'a.b', 'ts': 1714564800, 'v': 10}").getWindSpeed())
                .isEqualTo(5.1444);
        assertThat(read(with("'unit': 'm/s'"))).as("a record's own word").isEqualTo(READING);
        assertThat(refusal("{'device': 'a.b', 'ts': 1714564800, 'v': 10, 'quality': 0}")
                        .isBadQuality())
                .isTrue();

        Purpose.REPLAY.addTo(headers);
        assertThat(read(PLAIN)).as("a file's row, which is already in m/s").isEqualTo(READING);
        assertThatThrownBy(() -> registry.records("reading.unit.m", "bft")).hasMessageContaining("reading.unit.m");
    }

    @Test
    void aZonelessStampNeedsAZoneAndTheDoubledHourIsToldByItsArrival() {
        String doubled = PLAIN.replace("1714564800000", "'2024-10-27 02:30:00'");
        assertThat(refusal(doubled)).hasMessageContaining("reading.zone");
        records = registry.records("reading.zone.m", "Europe/Berlin");
        for (String time : List.of("2024-10-27T00:30:00Z", "2024-10-27T01:30:00Z")) {
            arrival = Instant.parse(time).plusSeconds(600);
            assertThat(read(doubled).getTimestamp()).isEqualTo(time);
        }
        assertThat(refusal(doubled.replace("10-27", "03-31"))).hasMessageContaining("is skipped");
    }

    @Test
    void aGustIsInTheSpeedsUnitAndAPowerMayBeNegative() {
        assertThat(
                        read(
                                "{'sensor_id': 'm', 'timestamp': 1714564800000, 'wind_speed': 36, 'wind_gust': '54', 'unit': 'km/h', 'power_kw': -3.5}"))
                .isEqualTo(new WindReading("m", NOON, 10.0, null, null, 15.0, -3.5, null));
    }

    @Test
    void anUnreadableGustOrPowerDoesNotCostTheSpeed() {
        Reading reading = RecordMapper.toCore(read(with("'wind_gust': 'err', 'power_kw': {}")));

        assertThat(List.of(reading.speed(), reading.hasImpossibleGust(), reading.hasImpossiblePower()))
                .containsExactly(7.5, true, true);
    }

    @Test
    void aMeterNeedsNoSpeedButAPowerThatIsANumber() {
        String meter = "{'sensor_id': 'm', 'timestamp': 1714564800000, 'power_kw': 1200}";

        assertThat(read(meter)).isEqualTo(new WindReading("m", NOON, null, null, null, null, 1200.0, null));
        assertThat(refusal(meter.replace("1200", "'off'"))).hasMessageContaining("its power_kw is not a number");
        assertThat(refusal(meter.replace("power_kw", "power"))).hasMessageContaining("it has no wind_speed");
    }
}
