package windsift.settings;

import static windsift.settings.ValueType.BOOLEAN;
import static windsift.settings.ValueType.DURATION;
import static windsift.settings.ValueType.PORT;
import static windsift.settings.ValueType.checked;
import static windsift.settings.ValueType.constant;
import static windsift.settings.ValueType.numberUpTo;
import static windsift.settings.ValueType.text;
import static windsift.settings.ValueType.wholeNumber;
import static windsift.settings.ValueType.word;

import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.decompose.Method;
import windsift.decompose.Stop;
import windsift.model.ModelSettings.FastLearner;
import windsift.schedule.Gates;
import windsift.schedule.Market;
import windsift.settings.Setting.Group;
import windsift.stage.own.Catalogue;
import windsift.step.Durations;
import windsift.step.StepLength;
import windsift.step.Unit;
import windsift.step.Zones;

/**
 * Every setting of windsift: its group, key, flag, type, default and help. Files, variables, flags, {@code --help} and
 * docs/settings.md all follow from these rows. The table is in the core so that every module can read its own rows.
 */
public final class SettingTable {
    private static final List<Setting<?>> ROWS = new ArrayList<>();

    private static final ValueType<List<Float>> SPEEDS = checked(
            "SPEEDS",
            "up to 16 speeds in m/s, like 3,25",
            Pattern.compile("|\\d\\d?(\\.\\d+)?( *, *\\d\\d?(\\.\\d+)?){0,15}").asMatchPredicate(),
            list -> Arrays.stream(list.split(","))
                    .filter(speed -> !speed.isEmpty())
                    .map(Float::valueOf)
                    .distinct()
                    .sorted()
                    .toList());
    private static final ValueType<Optional<Duration>> DURATION_OR_AUTO = new ValueType<>(
            "DURATION",
            "a duration, or auto",
            text -> text.equals("auto") ? Optional.empty() : Optional.of(Durations.parse(text)));
    private static final ValueType<Duration> SIGNED_DURATION = new ValueType<>(
            "DURATION",
            "a duration, with or without a sign",
            text -> Durations.parse(text.replaceFirst("^[+-]", "")).multipliedBy(text.startsWith("-") ? -1 : 1));
    private static final ValueType<String> HOST_AND_PORT =
            checked("HOST:PORT", "HOST:PORT", text -> text.matches("[\\w.:\\[\\]-]+:\\d{1,5}"), text -> text);

    // What is forecast, and how.
    public static final Setting<String> MODEL_NAME = add(
            Group.MODEL,
            "model",
            "--model",
            new ValueType<>("NAME", "", name -> Catalogue.named(name).name()),
            "auto",
            "The model. `windsift models` lists them.");
    public static final Setting<StepLength> STEP = add(
            Group.MODEL,
            "step",
            "--step",
            new ValueType<>(
                    "STEP",
                    "whole seconds from 1s to 28d, or 1mo; days may name a calendar, as in 1d@Europe/London or 7d@monday",
                    StepLength::parse),
            "10m",
            "The time that one forecast value averages. A command that reads a file takes that file's spacing instead of the default.");
    public static final Setting<Integer> HORIZON = add(
            Group.MODEL,
            "horizon",
            "--horizon",
            wholeNumber("STEPS", 1, 432),
            "24",
            "How many steps ahead to forecast. 432 ten-minute steps are 72 hours.");
    public static final Setting<List<Float>> THRESHOLDS = add(
            Group.MODEL,
            "thresholds",
            "--thresholds",
            SPEEDS,
            "",
            "Adds the probability that a step's mean speed exceeds each.");
    public static final Setting<Gates> GATE = add(
            Group.SCHEDULE,
            "gate",
            "--gate",
            new ValueType<>("TIME@ZONE", "local times in one zone, like 09:00@Europe/Berlin", Gates::parse),
            "",
            "Makes a schedule for the next local day at that time of each day. 24:00 is when that day begins. Give several with commas, or repeat the flag.");
    public static final Setting<Duration> SCHEDULE_PERIOD = add(
            Group.SCHEDULE,
            "period",
            "--period",
            checked(
                    "DURATION",
                    "a period of whole minutes that divides the day",
                    text -> Market.isPeriod(Durations.parse(text)),
                    Durations::parse),
            null,
            "The length of a schedule's periods. Without it, they are the steps.");
    public static final Setting<List<Float>> QUANTILES = add(
            Group.SCHEDULE,
            "quantiles",
            "--quantiles",
            new ValueType<>("PERCENTS", "percentages above 0 and below 100, or ranges like 1..99", Market::quantilesIn),
            "10,50,90",
            "The quantiles of each period's power.");
    public static final Setting<Method> METHOD = add(
            Group.MODEL,
            "method",
            "--method",
            constant("NAME", Method.values()),
            "ceemdan",
            "The decomposition that `auto`, `hybrid` and `decompose` use.");
    public static final Setting<Integer> WINDOW = add(
            Group.MODEL,
            "window",
            "--window",
            wholeNumber("STEPS", 16, 2048),
            "256",
            "How many of the latest steps are decomposed.");
    public static final Setting<Integer> MODES = add(
            Group.MODEL, "modes", "--modes", wholeNumber("N", 1, 16), "5", "How many modes come before the residue.");
    public static final Setting<Integer> TRIALS = add(
            Group.MODEL,
            "trials",
            "--trials",
            wholeNumber("N", 1, 1000),
            "20",
            "How many noisy copies of the signal are decomposed and averaged.");
    public static final Setting<Double> NOISE = add(
            Group.MODEL,
            "noise",
            "--noise",
            numberUpTo("RATIO", 10),
            "0.2",
            "The added noise's standard deviation over the signal's.");
    public static final Setting<Stop> STOP = add(
            Group.MODEL,
            "stop",
            "--stop",
            constant("RULE", Stop.values()),
            "fixed",
            "The rule that ends the sifting of a mode.");
    public static final Setting<Integer> SIFTS = add(
            Group.MODEL,
            "sifts",
            "--sifts",
            wholeNumber("N", 1, 1000),
            "10",
            "How often a mode is sifted: exactly so often under `fixed`, and at most under the other rules.");
    public static final Setting<Integer> SEED = add(
            Group.MODEL,
            "seed",
            "--seed",
            wholeNumber("N", 0, Integer.MAX_VALUE),
            "1",
            "Seeds the added noise and the neural networks.");
    public static final Setting<FastLearner> LEARNER = add(
            Group.MODEL,
            "learner",
            "--learner",
            constant("NAME", FastLearner.values()),
            "lssvm",
            "What `hybrid` learns its high-frequency modes with.");
    public static final Setting<Integer> RETRAIN = add(
            Group.MODEL,
            "retrain",
            "--retrain",
            wholeNumber("STEPS", 1, 1_000_000),
            "288",
            "The steps between two fits of a retrained model. The papers' learners wait four times as long.");
    public static final Setting<Integer> CHECKPOINT = add(
            Group.MODEL,
            "checkpoint",
            wholeNumber("STEPS", 1, 1024),
            "64",
            "The steps between two saves of a sensor's whole model. More means less traffic to Kafka, and more steps to learn again after a crash. It changes no forecast.");

    public static final Setting<Duration> HISTORY_RETENTION = add(
            Group.MODEL,
            "history.retention",
            DURATION,
            "1096d",
            "How much of each id's steps and weather runs is kept, up to two million steps. An id that is silent for this long is removed.");

    // When steps close.
    public static final Setting<Optional<Duration>> GRACE = add(
            Group.TIME,
            "grace",
            DURATION_OR_AUTO,
            "auto",
            "How far a sensor's time must pass the end of an incomplete step to close it. `auto` is 2 minutes, or two steps if that is less.");
    public static final Setting<Duration> SETTLE = add(
            Group.TIME,
            "settle",
            DURATION,
            "3s",
            "How long to wait, by the wall clock, for a reading that is not due but could still come.");
    public static final Setting<Integer> MAX_GAP = add(
            Group.TIME,
            "max.gap",
            wholeNumber("STEPS", 0, 144),
            "12",
            "The longest run of missing steps that is filled with the last value.");
    public static final Setting<Duration> MAX_AHEAD = add(
            Group.TIME, "max.ahead", DURATION, "1h", "How far ahead of its arrival in Kafka a reading may be stamped.");

    // What a sensor's stamps mean.

    public static final Setting<Duration> CLOCK_OFFSET = add(
            Group.STAMPS,
            "reading.clock.offset",
            SIGNED_DURATION,
            "0s",
            "By how much the sensor's clock is ahead; negative if it is behind. It is taken off every stamp.");
    public static final Setting<String> STAMP = add(
            Group.STAMPS,
            "reading.stamp",
            word("start", "end"),
            "start",
            "Which end of the time that a reading averages its stamp marks.");
    public static final Setting<Duration> PERIOD = add(
            Group.STAMPS,
            "reading.period",
            DURATION,
            null,
            "The time that a reading averages, if it states none. Without this, the sensor's cadence is inferred.");

    // How to read a record.

    public static final Setting<Unit> UNIT = add(
            Group.FIELDS,
            "reading.unit",
            checked(
                    "UNIT",
                    "m/s, km/h, mph, knots, ft/s, cm/s or tenths",
                    text -> Unit.named(text).isPresent(),
                    text -> Unit.named(text).orElseThrow()),
            "m/s",
            "The unit of a speed whose record names none.");
    public static final Setting<ZoneId> ZONE = add(
            Group.FIELDS,
            "reading.zone",
            new ValueType<>("ZONE", "a zone, like Europe/Berlin or -05:00", Zones::parse),
            null,
            "The zone of a stamp that names none. Without this, such a reading is rejected.");
    public static final Setting<String> BAD_QUALITY = add(
            Group.FIELDS,
            "reading.bad.quality",
            text("VALUES"),
            null,
            "Further values of the quality field that mean bad, with commas between, such as `0,4,8`.");
    public static final Setting<String> ID_FIELD = add(
            Group.FIELDS,
            "reading.field.id",
            text("FIELD"),
            "sensor_id",
            "The field that holds the sensor's id. This alone cannot be set for one sensor.");
    public static final Setting<String> TIME_FIELD =
            add(Group.FIELDS, "reading.field.time", text("FIELD"), "timestamp", "The field that holds the stamp.");
    public static final Setting<String> SPEED_FIELD =
            add(Group.FIELDS, "reading.field.speed", text("FIELD"), "wind_speed", "The field that holds the speed.");
    public static final Setting<String> DIRECTION_FIELD = add(
            Group.FIELDS,
            "reading.field.direction",
            text("FIELD"),
            "wind_direction",
            "The field that holds the direction.");
    public static final Setting<String> GUST_FIELD = add(
            Group.FIELDS,
            "reading.field.gust",
            text("FIELD"),
            "wind_gust",
            "The field that holds the highest gust, in the speed's unit.");
    public static final Setting<String> POWER_FIELD = add(
            Group.FIELDS,
            "reading.field.power",
            text("FIELD"),
            "power_kw",
            "The field that holds the mean power in kW.");
    public static final Setting<String> LIMIT_FIELD = add(
            Group.FIELDS,
            "reading.field.limit",
            text("FIELD"),
            "power_limit_kw",
            "The field that holds the setpoint in force, in kW.");
    public static final Setting<String> PERIOD_FIELD = add(
            Group.FIELDS,
            "reading.field.period",
            text("FIELD"),
            "period_seconds",
            "The field that holds the period, in seconds.");
    public static final Setting<String> UNIT_FIELD =
            add(Group.FIELDS, "reading.field.unit", text("FIELD"), "unit", "The field that holds the speed's unit.");
    public static final Setting<String> QUALITY_FIELD = add(
            Group.FIELDS,
            "reading.field.quality",
            text("FIELD"),
            "quality",
            "The field that says whether the reading is good.");

    // The Kafka cluster and its topics.
    public static final Setting<String> BOOTSTRAP_SERVERS = add(
            Group.CLUSTER,
            "bootstrap.servers",
            "--bootstrap-server",
            text("HOST:PORT"),
            "127.0.0.1:9092",
            "Where Kafka is.");
    public static final Setting<String> READINGS_TOPIC = add(
            Group.CLUSTER,
            "readings.topic",
            text("TOPIC"),
            "wind.readings",
            "Where sensors publish. Each of the topics is created if it is missing.");
    public static final Setting<String> FORECASTS_TOPIC =
            add(Group.CLUSTER, "forecasts.topic", text("TOPIC"), "wind.forecasts", "Where forecasts are published.");
    public static final Setting<String> WEATHER_TOPIC = add(
            Group.CLUSTER,
            "weather.topic",
            text("TOPIC"),
            "wind.weather",
            "Where weather runs are published. With `none`, the forecaster reads no runs.");
    public static final Setting<String> LIMITS_TOPIC = add(
            Group.CLUSTER,
            "limits.topic",
            text("TOPIC"),
            "wind.limits",
            "Where outages and caps are published. With `none`, the forecaster reads no limits.");
    public static final Setting<String> POWER_TOPIC = add(
            Group.CLUSTER,
            "power.topic",
            text("TOPIC"),
            "wind.power",
            "Where the forecasts of farms and meters are published. With `none`, they are not.");
    public static final Setting<String> SCHEDULES_TOPIC = add(
            Group.CLUSTER,
            "schedules.topic",
            text("TOPIC"),
            "wind.schedules",
            "Where schedules are published. It is used only with a `gate`.");
    public static final Setting<String> ALERTS_TOPIC = add(
            Group.CLUSTER,
            "alerts.topic",
            text("TOPIC"),
            "wind.alerts",
            "Where each change of an alert is published. It is used only with rules.");
    public static final Setting<String> REJECTED_TOPIC = add(
            Group.CLUSTER, "rejected.topic", text("TOPIC"), "wind.rejected", "Where records go that cannot be used.");
    public static final Setting<Integer> PARTITIONS = add(
            Group.CLUSTER,
            "partitions",
            wholeNumber("N", 1, 10_000),
            "4",
            "The partitions of the state and of new topics. No more threads than this can work, and it cannot change later.");
    public static final Setting<Integer> REPLICATION_FACTOR = add(
            Group.CLUSTER,
            "replication.factor",
            wholeNumber("N", -1, 100),
            "3",
            "The replicas of new topics. Unless it is set, a smaller cluster gets one for each broker. -1 takes the broker's default.");

    // The records' format, and the Schema Registry under the names that Confluent's clients use.
    public static final Setting<String> FORECAST_FORMAT = add(
            Group.REGISTRY,
            "forecast.format",
            word("avro", "json"),
            "avro",
            "How forecasts are written. JSON needs no registry, unless readings come as Avro.");
    public static final Setting<String> REGISTRY_URL = add(
            Group.REGISTRY,
            "schema.registry.url",
            "--schema-registry",
            text("URL"),
            "http://127.0.0.1:8081",
            "Where the Schema Registry is; several, with commas between. With JSON forecasts there is none by default.");
    public static final Setting<Boolean> AUTO_REGISTER = add(
            Group.REGISTRY,
            "auto.register.schemas",
            BOOLEAN,
            "true",
            "Whether windsift registers its schemas, or only looks them up.");
    public static final Setting<Boolean> USE_LATEST = add(
            Group.REGISTRY,
            "use.latest.version",
            BOOLEAN,
            "false",
            "Whether a look-up takes the subject's latest version, which must have windsift's fields.");
    public static final Setting<String> BASIC_AUTH_SOURCE = add(
            Group.REGISTRY,
            "basic.auth.credentials.source",
            text("SOURCE"),
            null,
            "`URL` or `USER_INFO`: whether the login is part of the address, or in the next setting.");
    public static final Setting<String> BASIC_AUTH_USER_INFO =
            add(Group.REGISTRY, "basic.auth.user.info", text("LOGIN"), null, "The login, as `user:password`.");
    public static final Setting<String> BEARER_SOURCE =
            add(Group.REGISTRY, "bearer.auth.credentials.source", text("SOURCE"), null, "Can only be `STATIC_TOKEN`.");
    public static final Setting<String> BEARER_TOKEN =
            add(Group.REGISTRY, "bearer.auth.token", text("TOKEN"), null, "A token to send in place of a login.");
    public static final Setting<String> BEARER_CLUSTER = add(
            Group.REGISTRY,
            "bearer.auth.logical.cluster",
            text("ID"),
            null,
            "The registry's id in Confluent Cloud, such as `lsrc-123`.");
    public static final Setting<String> BEARER_POOL = add(
            Group.REGISTRY,
            "bearer.auth.identity.pool.id",
            text("ID"),
            null,
            "The identity pool that the token belongs to. Each of these six can also be given after `schema.registry.`.");
    public static final Setting<String> SERDE_CLASS = add(
            Group.REGISTRY,
            "avro.serde.class",
            text("CLASS"),
            null,
            "Another Kafka `Serde` for specific Avro records, such as Confluent's. Put its jars in `CLASSPATH`, and start the keys of its own settings with `serde.`.");

    // The running forecaster.
    public static final Setting<String> APPLICATION_ID = add(
            Group.FORECASTER,
            "application.id",
            text("ID"),
            "windsift",
            "Names the consumer group and the topics of the state.");
    public static final Setting<String> STATE_DIR = add(
            Group.FORECASTER,
            "state.dir",
            "--state-dir",
            text("DIR"),
            "windsift-state",
            "Where the local copy of the state is kept.");
    public static final Setting<Duration> SENSOR_EXPIRY = add(
            Group.FORECASTER,
            "sensor.expiry",
            DURATION,
            "90d",
            "A sensor that is silent for this long leaves the lists. It returns with all that it has learned.");
    public static final Setting<Duration> FARM_WAIT = add(
            Group.FORECASTER,
            "farm.wait",
            DURATION,
            "15s",
            "How long a farm waits for a member that is overdue, once most of the others have closed the step.");
    public static final Setting<String> SCHEDULE_DIR = add(
            Group.FORECASTER,
            "schedule.dir",
            "--schedule-dir",
            text("FOLDER"),
            null,
            "Where this instance writes each schedule as a CSV file.");
    public static final Setting<Integer> MAX_SENSORS = add(
            Group.FORECASTER,
            "max.sensors",
            wholeNumber("N", 1, Integer.MAX_VALUE),
            "250000",
            "How many sensors one instance takes. Readings of further ones are rejected.");
    public static final Setting<Integer> HEAP_CACHE_PERCENT = add(
            Group.FORECASTER,
            "heap.cache.percent",
            wholeNumber("PERCENT", 0, 90),
            "35",
            "The share of the Java heap that holds models, which then need not be read from disk. Above about 50, Java's garbage collector is always at work once that share is full.");
    public static final Setting<Integer> ROCKSDB_MEMORY_MB = add(
            Group.FORECASTER,
            "rocksdb.memory.mb",
            wholeNumber("MB", 16, 1 << 20),
            "128",
            "The memory of all state stores together, outside the Java heap.");

    // The HTTP server.
    public static final Setting<String> HTTP_HOST = add(
            Group.HTTP,
            "http.host",
            "--http-host",
            text("ADDRESS"),
            "127.0.0.1",
            "The address of the dashboard, the API and the metrics. Any but loopback needs `http.token`.");
    public static final Setting<Integer> HTTP_PORT = add(
            Group.HTTP,
            "http.port",
            "--http-port",
            PORT,
            "8080",
            "Their port. If none is set and the default is taken, any free one is used.");
    public static final Setting<String> HTTP_TOKEN = add(
            Group.HTTP,
            "http.token",
            text("TOKEN"),
            null,
            "What clients must send as a bearer token. It is the same on every instance.");
    public static final Setting<String> HTTP_ADVERTISED = add(
            Group.HTTP,
            "http.advertised",
            HOST_AND_PORT,
            null,
            "Where other instances reach this one, if not at the address that it binds.");

    // The OPC UA server.
    public static final Setting<String> OPCUA_HOST = add(
            Group.OPC_UA,
            "opcua.host",
            "--opcua-host",
            text("ADDRESS"),
            "127.0.0.1",
            "The server's address. Any but loopback needs `opcua.user` and `opcua.password`.");
    public static final Setting<Integer> OPCUA_PORT =
            add(Group.OPC_UA, "opcua.port", "--opcua-port", PORT, "4840", "The server's port.");
    public static final Setting<String> OPCUA_ADVERTISED = add(
            Group.OPC_UA,
            "opcua.advertised",
            checked("HOST[:PORT]", "HOST or HOST:PORT", SettingTable::isHostWithAnyPort, text -> text),
            null,
            "Where clients reach the server, if not at the address that it binds. The name also goes into its certificate.");
    public static final Setting<String> OPCUA_USER = add(
            Group.OPC_UA,
            "opcua.user",
            text("NAME"),
            null,
            "The name that clients log in with. With a login, only encrypted sessions are accepted.");
    public static final Setting<String> OPCUA_PASSWORD =
            add(Group.OPC_UA, "opcua.password", text("PASSWORD"), null, "That user's password.");
    public static final Setting<Path> OPCUA_PKI_DIR = add(
            Group.OPC_UA,
            "opcua.pki.dir",
            new ValueType<>("DIR", "", Path::of),
            "windsift-pki",
            "The folder of the server's key and of the clients' certificates.");
    public static final Setting<Duration> OPCUA_LOOKBACK = add(
            Group.OPC_UA,
            "opcua.lookback",
            DURATION,
            null,
            "How far back the forecast topic is read at the start; all of it unless this is set. Set it for a large fleet.");

    // The poller of an Open-Meteo server.
    public static final Setting<String> WEATHER_API_KEY = add(
            Group.OPEN_METEO,
            "weather.api.key",
            text("KEY"),
            null,
            "The key of a paid plan. It is never shown, and is refused on the command line.");
    public static final Setting<Duration> WEATHER_INTERVAL = add(
            Group.OPEN_METEO,
            "weather.interval",
            "--interval",
            ValueType.duration("1s", "1d"),
            "30m",
            "The time between polls. It is lengthened if the sites would not fit the limits on calls.");
    public static final Setting<Integer> WEATHER_BATCH = add(
            Group.OPEN_METEO,
            "weather.batch",
            "--batch",
            wholeNumber("N", 1, 1000),
            "100",
            "The most locations in one request.");
    public static final Setting<Duration> WEATHER_TIMEOUT = add(
            Group.OPEN_METEO,
            "weather.timeout",
            "--timeout",
            ValueType.duration("100ms", "10m"),
            "30s",
            "How long one request may take, up to the last byte of its reply.");
    public static final Setting<Integer> WEATHER_CALLS_PER_MINUTE = add(
            Group.OPEN_METEO,
            "weather.calls.per.minute",
            wholeNumber("N", 0, Integer.MAX_VALUE),
            "550",
            "The most calls in any minute, or 0 for no limit. Each location of a request is one call.");
    public static final Setting<Integer> WEATHER_CALLS_PER_HOUR = add(
            Group.OPEN_METEO,
            "weather.calls.per.hour",
            wholeNumber("N", 0, Integer.MAX_VALUE),
            "4800",
            "The most calls in any hour, or 0 for no limit.");
    public static final Setting<Integer> WEATHER_CALLS_PER_DAY = add(
            Group.OPEN_METEO,
            "weather.calls.per.day",
            wholeNumber("N", 0, Integer.MAX_VALUE),
            "9600",
            "The most calls in any 24 hours, or 0 for no limit. The default also fits the free service's monthly limit.");

    // What the command itself reads.
    public static final Setting<String> POWER_CURVE = add(
            Group.COMMAND,
            "power.curve",
            "--power-curve",
            text("[ID=]CSV"),
            null,
            "Adds power, from a file of `wind_speed,power_kw`. For one sensor, use the key `power.curve.ID`, or repeat the flag with `ID=` before the file.");
    public static final Setting<String> FARMS = add(
            Group.COMMAND,
            "farms",
            "--farms",
            text("CSV"),
            null,
            "Groups sensors, meters and farms into farms, and gives their capacities, by a file of `farm_id,sensor_id,capacity_kw`.");
    public static final Setting<String> ALERTS = add(
            Group.COMMAND,
            "alerts",
            "--alerts",
            text("CSV"),
            null,
            "Alert rules, by a file of `rule,sensor_id,target,event,value,within,probability`.");
    public static final Setting<String> LOG_LEVEL = add(
            Group.COMMAND,
            "log.level",
            word("off", "error", "warn", "info", "debug"),
            "off",
            "How much Kafka and the other libraries log.");

    public static final Setting<String> LOG_FORMAT = add(
            Group.COMMAND,
            "log.format",
            word("text", "json"),
            "text",
            "How log entries are written. `json` gives one object a line, with `time`, `level`, `logger` and `message`.");

    // Kafka's own settings that windsift gives another default. Kafka reads and checks them.
    static {
        kafka("transaction.timeout.ms", "30000", "Kafka's 10 s are too tight for milliseconds of work a record.");
        kafka("max.poll.records", "200", "A commit has to wait until the whole batch is processed.");
        kafka("batch.size", "262144", "A model's checkpoint would fill a batch of the usual size alone.");
        kafka("session.timeout.ms", "10000", "A crashed instance holds its sensors for this long.");
        kafka("heartbeat.interval.ms", "2000", "Five heartbeats fit in a session.");
        kafka(
                "topic.segment.bytes",
                "67108864",
                "A changelog's active segment is never compacted, and a restore reads all of it. It is left out where the cluster forbids it.");
    }

    private SettingTable() {}

    /** Every row, in the order of the table. */
    public static List<Setting<?>> all() {
        return Collections.unmodifiableList(ROWS);
    }

    /** The rows of some groups. */
    public static List<Setting<?>> in(Group... groups) {
        return ROWS.stream()
                .filter(row -> List.of(groups).contains(row.group()))
                .toList();
    }

    /** The keys of some groups, in a set that the caller may change. */
    public static Set<String> keysIn(Group... groups) {
        return in(groups).stream().map(Setting::key).collect(Collectors.toCollection(HashSet::new));
    }

    /** The row that a key sets for one sensor, as {@code reading.unit.mast-1} does; empty for any other key. */
    public static Optional<Setting<?>> forOneSensor(String key) {
        return ROWS.stream()
                .filter(row -> row.isPerSensor() && key.startsWith(row.key() + "."))
                .findFirst();
    }

    private static boolean isHostWithAnyPort(String text) {
        Matcher parts = Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::([1-9]\\d{0,4}))?")
                .matcher(text);
        return parts.matches() && (parts.group(1) == null || Integer.parseInt(parts.group(1)) <= 65_535);
    }

    private static void kafka(String key, String defaultText, String reason) {
        add(Group.KAFKA_DEFAULTS, key, text("VALUE"), defaultText, reason);
    }

    /** Adds a setting that has no flag of its own. */
    private static <T> Setting<T> add(
            Group group, String key, ValueType<T> type, @Nullable String defaultText, String help) {
        return add(group, key, null, type, defaultText, help);
    }

    private static <T> Setting<T> add(
            Group group,
            String key,
            @Nullable String flag,
            ValueType<T> type,
            @Nullable String defaultText,
            String help) {
        var setting = new Setting<>(group, key, flag, type, defaultText, help);
        ROWS.add(setting);
        return setting;
    }
}
