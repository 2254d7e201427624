package windsift.stream.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import windsift.avro.SchedulePeriod;
import windsift.avro.WindSchedule;
import windsift.forecast.Settings;
import windsift.wire.PlainJson;
import windsift.wire.ScheduleCsv;

/** Answers with a plant's schedule for any day, or its outlook, beside what was delivered. */
record ScheduleRoutes(ScheduleLog log, PastForecasts published, Settings settings) {
    private static final int MOST_LISTED = 62;

    /** How a request wants it. */
    private record Form(boolean isCsv, ScheduleCsv.Unit unit, String unitName, boolean isLocal) {
        static Form of(Context http) {
            String unit = choice(http, "unit", "kW", "MW", "MWh");
            return new Form(
                    choice(http, "format", "json", "csv").equals("csv"),
                    ScheduleCsv.Unit.valueOf(unit.toUpperCase(Locale.ROOT)),
                    unit,
                    choice(http, "time", "utc", "local").equals("local"));
        }
    }

    /** Without a day or a gate it is the latest, and of a day's several the last. */
    void schedule(Context http, String id) throws InterruptedException {
        Form form = Form.of(http);
        Optional<LocalDate> day = parsed(http, "day", LocalDate::parse, "2024-03-31");
        Optional<Instant> gate =
                parsed(http, "gate", text -> OffsetDateTime.parse(text).toInstant(), "2024-03-30T09:00:00Z");
        requireCurrent();
        ScheduleLog.Entry entry = log.entriesOf(id).stream()
                .filter(it -> day.map(it.day()::equals).orElse(true)
                        && gate.map(it.gate()::equals).orElse(true))
                .findFirst()
                .orElseThrow(() -> new NotFoundResponse(
                        log.entriesOf(id).isEmpty()
                                ? "No plant with this id has a schedule"
                                : "It has no schedule of that day or gate"));
        try {
            answer(
                    http,
                    log.read(entry).orElseThrow(() -> new NotFoundResponse("Kafka no longer has that schedule")),
                    form,
                    deliveredBy(id));
        } catch (KafkaException e) {
            throw new ServiceUnavailableResponse("The schedule cannot be read from Kafka at the moment");
        }
    }

    void outlook(Context http, String id) {
        Form form = Form.of(http);
        requireCurrent();
        answer(
                http,
                log.outlookOf(id).orElseThrow(() -> new NotFoundResponse("No plant with this id has an outlook")),
                form,
                Map.of());
    }

    private void requireCurrent() {
        if (settings.market().gates().isEmpty()) {
            throw new NotFoundResponse(
                    "There are no schedules or outlooks without a gate. Start the forecaster with --gate");
        }
        if (!log.isCurrent()) {
            throw new ServiceUnavailableResponse("The schedules are still being read");
        }
    }

    /** As far back as its published forecasts are at hand. A schedule must not fail for the lack of them. */
    private Map<Long, Float> deliveredBy(String id) {
        Map<Long, Float> byStep = new HashMap<>();
        try {
            List<PastForecast> ofPower = published.ofPower(id);
            (ofPower.isEmpty() ? published.ofSpeed(id) : ofPower)
                    .forEach(it -> byStep.put(
                            settings.step().indexOf(it.cutoff()), requireNonNullElse(it.powerKw(), Float.NaN)));
        } catch (KafkaException unknown) {
            byStep.clear();
        }
        return byStep;
    }

    private void answer(Context http, WindSchedule schedule, Form form, Map<Long, Float> measuredKw) {
        var csv = new ScheduleCsv(
                form.unit(), form.isLocal() ? ZoneId.of(schedule.getZone().toString()) : ZoneOffset.UTC);
        ToDoubleFunction<SchedulePeriod> delivered =
                period -> ScheduleCsv.deliveredIn(period.getStart(), period.getEnd(), measuredKw, settings.step());
        if (form.isCsv()) {
            http.contentType("text/csv; charset=utf-8")
                    .result(ScheduleCsv.header(schedule.getQuantiles()) + csv.rows(schedule, delivered));
            return;
        }
        ObjectNode body = PlainJson.tree(schedule).put("unit", form.unitName());
        ArrayNode periods = body.putArray("periods");
        for (SchedulePeriod period : schedule.getPeriods()) {
            Function<@Nullable Number, @Nullable Float> inUnit =
                    kilowatts -> kilowatts == null || Double.isNaN(kilowatts.doubleValue())
                            ? null
                            : (Float) (float) form.unit().of(kilowatts.doubleValue(), period);
            ObjectNode row = periods.addObject()
                    .put("start", csv.timeOf(period.getStart()))
                    .put("end", csv.timeOf(period.getEnd()))
                    .put("expected", inUnit.apply(period.getExpected()))
                    .put("available", inUnit.apply(period.getAvailableKw()))
                    .put("limit", inUnit.apply(period.getLimitKw()))
                    .put("delivered", inUnit.apply(delivered.applyAsDouble(period)))
                    .put("from_weather", period.getFromWeather());
            ArrayNode quantiles = row.putArray("quantiles");
            period.getQuantiles().forEach(kilowatts -> quantiles.add(inUnit.apply(kilowatts)));
        }
        ArrayNode others = body.putArray("schedules");
        log.entriesOf(schedule.getId().toString()).stream()
                .limit(MOST_LISTED)
                .forEach(it -> others.addObject()
                        .put("day", it.day().toString())
                        .put("gate", it.gate().toString()));
        http.json(body);
    }

    /** The first is the default. */
    private static String choice(Context http, String name, String... words) {
        String given = requireNonNullElse(http.queryParam(name), words[0]);
        return Stream.of(words)
                .filter(given::equalsIgnoreCase)
                .findAny()
                .orElseThrow(() -> new BadRequestResponse(name + " must be one of " + String.join(", ", words)));
    }

    private static <T> Optional<T> parsed(Context http, String name, Function<String, T> parser, String example) {
        try {
            return Optional.ofNullable(http.queryParam(name)).map(parser);
        } catch (DateTimeException e) {
            throw new BadRequestResponse(name + " must be written like " + example);
        }
    }
}
