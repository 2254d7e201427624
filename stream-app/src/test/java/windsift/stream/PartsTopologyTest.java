package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.avro.WindForecast;
import windsift.plant.Farms;

/** Readings whose fields come in records of their own, lose their speed, or carry a quality code. */
class PartsTopologyTest {
    private static final List<String> FIELDS = List.of("wind_speed", "wind_direction", "wind_gust", "power_kw");

    @TempDir
    Path folder;

    private static double valueOf(String field, int reading) {
        double speed = 6 + reading * 7 % 5;
        return List.of(speed, 200.0 + reading % 40, 1.5 * speed, 90 * speed).get(FIELDS.indexOf(field));
    }

    /** In the shape of Telegraf's JSON. */
    private static void send(Rig rig, long millis, Map<String, ?> fields) {
        rig.readings.pipeInput(
                "t",
                new ObjectMapper()
                        .valueToTree(Map.of(
                                "fields",
                                fields,
                                "tags",
                                Map.of("sensor_id", "t"),
                                "timestamp",
                                Rig.START.toEpochMilli() + millis))
                        .toString(),
                rig.now);
    }

    private static Map<String, Object> whole(int reading) {
        return FIELDS.stream().collect(Collectors.toMap(field -> field, field -> valueOf(field, reading)));
    }

    private static List<WindForecast> settled(Rig rig) {
        IntStream.range(0, 4).forEach(tick -> rig.pass(Duration.ofMinutes(15)));
        return rig.forecasts();
    }

    private static List<String> reasons(Rig rig) {
        return rig.rejected().stream().map(it -> Rig.header(it, "reason")).toList();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            600, 0,     reading.period, 10m
            600, 40,    reading.period, 10m
            600, 3000,  reading.period, 10m
            600, 90000, reading.period, 10m
            600, 0,     reading.stamp,  start
            600, 40,    reading.stamp,  start
            600, 40,    reading.stamp,  end
            60,  40,    reading.period, 1m
            60,  2000,  reading.stamp,  start
            60,  40,    reading.stamp,  end
            """)
    void fieldsThatComeApartInAnyOrderGiveTheForecastsOfWholeReadings(
            int seconds, int jitterMillis, String key, String value) {
        var random = new Random(seconds + jitterMillis);
        try (var together = new Rig(folder.resolve("together"), key, value);
                var apart = new Rig(folder.resolve("apart"), key, value)) {
            int perStep = 600 / seconds;
            for (int reading = 0; reading < 30 * perStep; reading++) {
                // After a gap, the next reading is held.
                long millis = 1000L * seconds * (reading < 20 * perStep ? reading : reading + 5 * perStep);
                send(together, millis, whole(reading));
                List<String> order = new ArrayList<>(FIELDS);
                Collections.shuffle(order, random);
                for (String field : order) {
                    long stamp = millis + random.nextInt(jitterMillis + 1);
                    boolean isRepeated = jitterMillis < 1000 && random.nextInt(10) == 0;
                    for (int copy = 0; copy < (isRepeated ? 2 : 1); copy++) {
                        send(
                                apart,
                                stamp,
                                Map.of(
                                        field,
                                        valueOf(field, reading),
                                        "Quality",
                                        "The operation succeeded. StatusGood (0x0)"));
                    }
                }
            }

            assertThat(settled(apart)).hasSizeGreaterThanOrEqualTo(30).isEqualTo(settled(together));
            // Without a stated period, a first step may close too soon for whole readings as well.
            assertThat(Set.copyOf(reasons(apart))).isEqualTo(Set.copyOf(reasons(together)));
            assertThat(apart.powers()).isEmpty();
        }
    }

    @Test
    void aStepIsForecastAtItsLastPartAndWaitsForOneThatIsDueOnlyForTheGrace() {
        try (var rig = new Rig(folder, "reading.period", "10m")) {
            for (int step = 0; step < 3; step++) {
                for (String field : FIELDS.subList(0, step < 2 ? 4 : 3)) {
                    send(rig, 600_000L * step, Map.of(field, valueOf(field, step)));
                }
            }
            rig.pass(Duration.ofSeconds(119));
            assertThat(rig.forecasts()).hasSize(2);

            rig.pass(Duration.ofSeconds(1));
            assertThat(rig.forecasts()).extracting(WindForecast::getPowerKw).containsExactly((Float) null);
        }
    }

    @Test
    void aFieldThatComesMoreOftenThanTheSpeedIsAveragedOverItsOwnTimes() {
        try (var rig = new Rig(folder)) {
            for (int minute = 0; minute < 60; minute++) {
                if (minute % 10 == 0) {
                    send(rig, 60_000L * minute, Map.of("wind_speed", 5 + minute / 10));
                }
                send(rig, 60_000L * minute, Map.of("power_kw", 500 + 10 * (minute % 10)));
            }

            assertThat(settled(rig).subList(1, 6))
                    .extracting(WindForecast::getWindSpeed, WindForecast::getPowerKw)
                    .isEqualTo(IntStream.range(6, 11)
                            .mapToObj(speed -> tuple((float) speed, 545f))
                            .toList());
        }
    }

    @Test
    void everyPartOfAStrayIsRejected() {
        try (var rig = new Rig(folder, "reading.period", "10m")) {
            IntStream.of(0, 1, 2, 90, 3, 4)
                    .forEach(step ->
                            FIELDS.forEach(field -> send(rig, 600_000L * step, Map.of(field, valueOf(field, step)))));

            assertThat(settled(rig)).hasSize(5);
            assertThat(reasons(rig)).containsExactly("stray_time", "stray_time", "stray_time", "stray_time");
        }
    }

    @Test
    void aSensorWhoseSpeedHasAnUnknownNameIsToldSo() {
        try (var rig = new Rig(folder)) {
            IntStream.range(0, 6).forEach(step -> send(rig, 600_000L * step, Map.of("ws", 7, "wind_direction", 200)));

            assertThat(reasons(rig)).hasSizeGreaterThanOrEqualTo(3).containsOnly("no_speed");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "wind_speed, 999, impossible_speed",
        "wind_speed, NaN, impossible_speed",
        "wind_speed, 65.5, spike",
        "wind_speed, iced, unreadable",
        "unit, furlongs, unreadable"
    })
    void aReadingWhoseSpeedIsRejectedKeepsItsPower(String field, String value, String reason) {
        try (var rig = new Rig(folder, new Farms(Map.of("t", "park"), Map.of()), "reading.period", "10m")) {
            // The second comes after a gap.
            Set<Integer> faulty = Set.of(5, 11);
            IntStream.concat(IntStream.range(0, 8), IntStream.range(11, 14)).forEach(step -> {
                Map<String, Object> fields = whole(step);
                fields.putAll(faulty.contains(step) ? Map.of(field, value) : Map.of());
                send(rig, 600_000L * step, fields);
            });
            settled(rig);

            assertThat(reasons(rig)).containsExactly(reason, reason);
            assertThat(rig.powers())
                    .hasSize(11)
                    .allMatch(total -> total.getPowerKw()
                            == valueOf(
                                    "power_kw",
                                    (int) Duration.between(Rig.START, total.getCutoff())
                                                    .toMinutes()
                                            / 10));
        }
    }

    @ParameterizedTest
    @CsvSource({"192, 3", "216, 3", "0, 0", "1, 0"})
    void smallQualityCodesAreBadOnceASensorHasSentClassicOpcsGood(int first, int rejected) {
        try (var rig = new Rig(folder, "reading.period", "10m")) {
            List<Object> codes = List.of(first, 0, "0", 24, 64, first);
            for (int step = 0; step < codes.size(); step++) {
                send(rig, 600_000L * step, Map.of("wind_speed", 7, "quality", codes.get(step)));
            }

            assertThat(settled(rig)).hasSize(codes.size() - rejected);
            assertThat(reasons(rig)).isEqualTo(Collections.nCopies(rejected, "bad_quality"));
        }
    }
}
