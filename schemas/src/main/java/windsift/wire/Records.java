package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import windsift.avro.PowerLimit;
import windsift.avro.WeatherRun;
import windsift.avro.WindAlert;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.avro.WindSchedule;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;

/**
 * The serdes of readings, weather runs and forecasts. They read Avro and JSON alike, and may be shared between threads.
 *
 * <p>Reading throws {@link BadRecordException} for a record that is at fault, and {@link RegistryException} when only
 * the registry is.
 */
public final class Records {
    /** A real reading takes about a hundred bytes. A batch of JSON readings may be larger. */
    public static final int MAX_READING_BYTES = 64 * 1024;

    public static final int MAX_ID_LENGTH = SensorIds.MAX_LENGTH;
    public static final String REGISTRY_URL = "schema.registry.url";
    public static final String FORECAST_FORMAT = "forecast.format";
    /** The header in which newer producers name a record's schema. */
    public static final String SCHEMA_HEADER = Framing.HEADER;

    static final String SERDE_CLASS = SettingTable.SERDE_CLASS.key();

    static {
        // Avro instantiates only classes that it has been told to trust.
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals("windsift.avro")));
    }

    private final boolean jsonForecasts;
    private final ReadingDecoder decoder;
    private final @Nullable Serde<WindReading> avroReadings;
    private final @Nullable Serde<WindForecast> avroForecasts;
    private final @Nullable Serde<WeatherRun> avroRuns;
    private final @Nullable Serde<PowerLimit> avroLimits;
    private final @Nullable Serde<WindPowerForecast> avroPowers;
    private final @Nullable Serde<WindSchedule> avroSchedules;
    private final @Nullable Serde<WindAlert> avroAlerts;

    /** Without a {@code schema.registry.url}, everything is JSON. */
    public Records(Map<String, String> settings) {
        jsonForecasts = new SettingValues(settings, ConfigException::new)
                .get(SettingTable.FORECAST_FORMAT)
                .equals("json");
        avroReadings = avro(
                new WindReading(),
                WindReading.class,
                new SpecificDatumWriter<>(WindReading.class),
                ReleasedSchemas.READINGS,
                settings);
        avroForecasts =
                avro(new WindForecast(), WindForecast.class, new ForecastWriter(), ReleasedSchemas.FORECASTS, settings);
        avroRuns = avro(
                new WeatherRun(),
                WeatherRun.class,
                new SpecificDatumWriter<>(WeatherRun.class),
                ReleasedSchemas.RUNS,
                settings);
        avroLimits = avro(
                new PowerLimit(), PowerLimit.class, new SpecificDatumWriter<>(PowerLimit.class), List.of(), settings);
        avroPowers = avro(
                new WindPowerForecast(),
                WindPowerForecast.class,
                new SpecificDatumWriter<>(WindPowerForecast.class),
                ReleasedSchemas.POWERS,
                settings);
        avroSchedules = avro(
                new WindSchedule(),
                WindSchedule.class,
                new SpecificDatumWriter<>(WindSchedule.class),
                List.of(),
                settings);
        avroAlerts =
                avro(new WindAlert(), WindAlert.class, new SpecificDatumWriter<>(WindAlert.class), List.of(), settings);
        decoder = new ReadingDecoder(avroReader(avroReadings), settings);

        if (avroForecasts == null && !jsonForecasts) {
            throw new ConfigException(
                    "Avro forecasts need " + REGISTRY_URL + ". Set it, or " + FORECAST_FORMAT + "=json.");
        }
    }

    /** The settings that this class reads. */
    public static Set<String> keys() {
        Set<String> keys = SettingTable.keysIn(Group.REGISTRY, Group.FIELDS);
        keys.addAll(RegistrySettings.prefixedKeys());
        return keys;
    }

    private static <T extends SpecificRecordBase> @Nullable Serde<T> avro(
            T prototype,
            Class<T> type,
            DatumWriter<T> writer,
            List<Schema> earlierSchemas,
            Map<String, String> settings) {
        var registry = new RegistrySettings(settings);
        if (settings.containsKey(SERDE_CLASS)) {
            return new ForeignSerde<>(settings.get(SERDE_CLASS), type, settings);
        }
        return registry.endpoints().isEmpty() ? null : new AvroSerde<>(prototype, writer, earlierSchemas, registry);
    }

    /** Registers or looks up the readings' schema now, so that a missing registry shows before anything is sent. */
    public void prepareToSend(String readingsTopic) {
        if (avroReadings instanceof AvroSerde<?> serde) {
            serde.prepareToWrite(readingsTopic);
        }
    }

    /**
     * Does that for the forecasts' schema. The forecaster then needs the registry only when a reading comes with a schema that it has not seen.
     *
     * @param readingsTopic is not used: its subject belongs to those who write it
     */
    public void prepareToForecast(String readingsTopic, String forecastsTopic) {
        prepareToPublish(avroForecasts, forecastsTopic);
    }

    /** Reads any record of the readings topic. */
    public ReadingDecoder readingDecoder() {
        return decoder;
    }

    /** The serde of records that hold one reading each, with its id. */
    public Serde<WindReading> readings() {
        HeaderAware<WindReading> one = (topic, headers, value) -> {
            List<RecordPart> parts = decoder.decode(topic, headers, null, value, Instant.now());
            if (parts.size() > 1) {
                throw new BadRecordException("it holds " + parts.size() + " values, and not one reading");
            }
            if (parts.get(0) instanceof RecordPart.Bad bad) {
                throw bad.cause();
            }
            return ((RecordPart.Good) parts.get(0)).reading();
        };
        return Serdes.serdeFrom(avroReadings == null ? json() : avroReadings.serializer(), one);
    }

    /** Registers or looks up the weather runs' schema now, so that a missing registry shows before anything is sent. */
    public void prepareToSendRuns(String weatherTopic) {
        if (avroRuns instanceof AvroSerde<?> serde) {
            serde.prepareToWrite(weatherTopic);
        }
    }

    /** Reads any record of the weather topic. */
    public RunDecoder runDecoder() {
        return new RunDecoder(avroReader(avroRuns));
    }

    public Serializer<WeatherRun> runSerializer() {
        if (!(avroRuns instanceof AvroSerde<WeatherRun> serde)) {
            return json();
        }
        return (topic, run) -> {
            // Without those fields, several sources would be taken for revisions of one.
            if (run.getSource() != null || run.getHeight() != null) {
                serde.requirePresentSchema(topic);
            }
            return serde.serializer().serialize(topic, run);
        };
    }

    /** Reads any record of the limits topic. */
    public RunDecoder limitDecoder() {
        return new RunDecoder(avroReader(avroLimits));
    }

    /** It registers or looks up the schema now, so that a missing registry shows before anything is sent. */
    public Serializer<PowerLimit> limitSerializerFor(String limitsTopic) {
        if (avroLimits instanceof AvroSerde<?> serde) {
            serde.prepareToWrite(limitsTopic);
        }
        return avroLimits == null ? json() : avroLimits.serializer();
    }

    public Serde<WindForecast> forecasts() {
        return published(avroForecasts, PlainJson::readForecast);
    }

    /** Registers or looks up the schema of power forecasts now, unless they are JSON. */
    public void prepareToSendPower(String powerTopic) {
        prepareToPublish(avroPowers, powerTopic);
    }

    /** The serde of the forecasts of farms and meters. */
    public Serde<WindPowerForecast> powerForecasts() {
        return published(avroPowers, PlainJson::readPower);
    }

    /** Registers or looks up the schema of schedules now, unless they are JSON. */
    public void prepareToSendSchedules(String schedulesTopic) {
        prepareToPublish(avroSchedules, schedulesTopic);
    }

    public Serde<WindSchedule> schedules() {
        return published(avroSchedules, PlainJson::readSchedule);
    }

    /** The same for the schema of alerts. */
    public void prepareToSendAlerts(String alertsTopic) {
        prepareToPublish(avroAlerts, alertsTopic);
    }

    public Serde<WindAlert> alerts() {
        return published(avroAlerts, PlainJson::readAlert);
    }

    private void prepareToPublish(@Nullable Serde<?> avro, String topic) {
        if (!jsonForecasts && avro instanceof AvroSerde<?> serde) {
            serde.prepareToWrite(topic);
        }
    }

    /** It writes the format of the forecasts, and reads either. */
    private <T extends SpecificRecordBase> Serde<T> published(@Nullable Serde<T> avro, Function<byte[], T> fromJson) {
        return Serdes.serdeFrom(avro == null || jsonForecasts ? json() : avro.serializer(), either(avro, fromJson));
    }

    private static ReadingDecoder.AvroReader avroReader(@Nullable Serde<? extends SpecificRecordBase> serde) {
        if (serde instanceof AvroSerde<?> own) {
            return new ReadingDecoder.AvroReader() {
                @Override
                public JsonNode value(String topic, Headers headers, byte[] bytes) {
                    return own.readTree(topic + "-value", Framing.of(headers, bytes), bytes);
                }

                @Override
                public Optional<JsonNode> key(String topic, Framing framing, byte[] bytes) {
                    return Optional.of(own.readTree(topic + "-key", framing, bytes));
                }
            };
        }
        return (topic, headers, bytes) -> {
            if (serde == null) {
                throw lackOfRegistry();
            }
            byte[] json = PlainJson.write(serde.deserializer().deserialize(topic, headers, bytes))
                    .getBytes(UTF_8);
            return ReadingJson.values(json, 0, json.length).get(0);
        };
    }

    private static BadRecordException lackOfRegistry() {
        return new BadRecordException("it looks like Avro, and no " + REGISTRY_URL + " is set");
    }

    private static <T extends SpecificRecordBase> Serializer<T> json() {
        return (topic, record) -> PlainJson.write(record).getBytes(UTF_8);
    }

    private static <T> HeaderAware<T> either(@Nullable Serde<T> avro, Function<byte[], T> json) {
        return (topic, headers, value) -> {
            if (!Framing.isFramed(headers, value)) {
                return json.apply(value);
            }
            if (avro == null) {
                throw lackOfRegistry();
            }
            return avro.deserializer().deserialize(topic, headers, value);
        };
    }
}
