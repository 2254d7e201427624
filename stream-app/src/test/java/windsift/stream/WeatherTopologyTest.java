package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindForecast;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.settings.SettingTable;
import windsift.step.Reading;
import windsift.weather.Run;
import windsift.wire.PlainJson;
import windsift.wire.RecordMapper;

/** Runs and readings meet by their own times, whichever topic is read first. */
class WeatherTopologyTest {
    private static final int STEPS = 150;

    @TempDir
    Path folder;

    private static double speedAt(int step) {
        return Math.round(100 * (8 + 3 * Math.sin(step / 9.0) + Math.sin(step * step))) / 100.0;
    }

    private static Instant at(int step) {
        return Rig.START.plusSeconds(600L * step);
    }

    private static Run runIssuedAt(int step) {
        return new Run(
                at(step),
                IntStream.range(0, 8)
                        .mapToObj(hour -> new Run.Value(at(step + 6 * hour), 0.9 * speedAt(step + 6 * hour), 200.3))
                        .toList());
    }

    private static void sendRun(Rig rig, String id, int step) {
        rig.weather.pipeInput(null, PlainJson.write(RecordMapper.toRecord(id, runIssuedAt(step))), rig.now);
    }

    private static IntStream stepsWithRuns() {
        return IntStream.iterate(6, step -> step < STEPS + 30, step -> step + 18);
    }

    private static List<WindForecast> backtest(Rig rig) {
        var forecaster = SensorForecaster.withWeather(
                "mast",
                rig.settings,
                RunSource.of(stepsWithRuns()
                        .mapToObj(WeatherTopologyTest::runIssuedAt)
                        .toList()));
        return IntStream.range(0, STEPS)
                .mapToObj(step -> forecaster.accept(new Reading(at(step), speedAt(step), Double.NaN, 600), rig.now))
                .flatMap(outcome -> outcome.forecasts().stream())
                .map(RecordMapper::toRecord)
                .toList();
    }

    private static void drain(Rig rig) {
        while (rig.roster.backlogged() > 0) {
            rig.pass(Duration.ofSeconds(1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"25", "0"})
    void runsThatAreReadFarAheadWaitForTheirSteps(String cachePercent) {
        try (var rig = new Rig(folder, SettingTable.HEAP_CACHE_PERCENT.key(), cachePercent)) {
            stepsWithRuns().boxed().sorted(Comparator.reverseOrder()).forEach(step -> sendRun(rig, "mast", step));
            IntStream.range(0, STEPS).forEach(step -> rig.send("mast", step, speedAt(step)));

            List<WindForecast> forecasts = rig.forecasts();
            assertThat(forecasts).isEqualTo(backtest(rig));
            assertThat(forecasts.subList(4, 6))
                    .extracting(WindForecast::getWeatherIssued)
                    .containsExactly(null, at(6));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readingsThatAreReadFarAheadWaitForTheRunsInKafka(boolean moreReadingsCome) {
        try (var rig = new Rig(folder)) {
            int early = moreReadingsCome ? 100 : STEPS;
            rig.hasAllRuns = false;
            IntStream.range(0, early).forEach(step -> rig.send("mast", step, speedAt(step)));
            rig.lag(Duration.ofSeconds(5));
            assertThat(rig.forecasts()).isEmpty();

            stepsWithRuns().forEach(step -> sendRun(rig, "mast", step));
            rig.hasAllRuns = true;
            IntStream.range(early, STEPS).forEach(step -> rig.send("mast", step, speedAt(step)));
            if (!moreReadingsCome) {
                drain(rig);
            }

            assertThat(rig.forecasts()).isEqualTo(backtest(rig));
        }
    }

    @Test
    void readingsThatWaitForRunsKeepTheirOrderWhateverTheirKafkaTimestamps() {
        try (var rig = new Rig(folder)) {
            rig.hasAllRuns = false;
            for (int step = 0; step < STEPS; step++) {
                rig.readings.pipeInput(
                        "mast", Rig.json("mast", 10.0 * step, speedAt(step), 600), rig.now.minusMillis(step));
            }
            stepsWithRuns().forEach(step -> sendRun(rig, "mast", step));
            drain(rig);

            assertThat(rig.forecasts()).isEqualTo(backtest(rig));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            no run | neither
            {"sensor_id":"mast","values":[{"valid":"2024-03-01T02:00:00Z","wind_speed":5}]} | no issued
            {"sensor_id":"mast","issued":"2024-03-01T00:00:00Z","values":[{"valid":"2024-03-01T02:00:00Z","wind_speed":-5}]} | impossible
            {"sensor_id":"mast","issued":"2034-03-01T00:00:00Z","values":[{"valid":"2034-03-01T02:00:00Z","wind_speed":5}]} | future
            """)
    void aBadRunIsRejectedAsItCameAndCostsNoForecast(String value, String detail) {
        try (var rig = new Rig(folder)) {
            rig.weather.pipeInput("mast", value, rig.now);
            rig.send("mast", 12, 7);

            assertThat(rig.rejected()).singleElement().satisfies(record -> {
                assertThat(record.value()).isEqualTo(value);
                assertThat(Rig.header(record, "reason")).isEqualTo("bad_run");
                assertThat(Rig.header(record, "topic")).isEqualTo("wind.weather");
                assertThat(Rig.header(record, "detail")).contains(detail);
            });
            assertThat(rig.forecasts())
                    .extracting(WindForecast::getWeatherIssued)
                    .containsExactly((Instant) null);
        }
    }

    @Test
    void runsMakeNoSensorAndOnlySoManyIdsMayHaveThem() {
        try (var rig = new Rig(folder, "max.sensors", "2")) {
            rig.send("mast", 0, 7);
            Stream.of("a", "b", "c", "mast").forEach(id -> sendRun(rig, id, 6));

            assertThat(rig.roster.size()).isOne();
            assertThat(rig.rejected()).singleElement().satisfies(record -> {
                assertThat(record.value()).contains("\"c\"");
                assertThat(Rig.header(record, "reason")).isEqualTo("too_many_sensors");
            });
        }
    }

    @Test
    void runsThatNoStepUsesExpire() {
        try (var rig = new Rig(folder, "sensor.expiry", "2d")) {
            sendRun(rig, "mast", 6);
            rig.pass(Duration.ofDays(1));
            sendRun(rig, "mast", 24);
            rig.pass(Duration.ofHours(25));
            rig.send("mast", 12, 7);
            rig.send("mast", 13, 7);
            assertThat(rig.forecasts()).hasSize(2).allMatch(forecast -> forecast.getWeatherIssued() == null);

            rig.send("mast", 24, 7);
            rig.send("mast", 25, 7);
            assertThat(rig.forecasts())
                    .extracting(WindForecast::getWeatherIssued)
                    .containsExactly(at(24), at(24));
        }
    }

    @Test
    void forgettingASensorRemovesTheRunsThatWereSentBeforeAndKeepsLaterOnes() {
        try (var rig = new Rig(folder)) {
            sendRun(rig, "mast", 12);
            rig.forget("mast");
            rig.lag(Duration.ofSeconds(1));
            sendRun(rig, "mast", 6);
            drain(rig);
            rig.send("mast", 12, 7);

            assertThat(rig.rejected()).isEmpty();
            assertThat(rig.forecasts())
                    .extracting(WindForecast::getWeatherIssued)
                    .containsExactly(at(6));
        }
    }

    @Test
    void theMetricsKeepTheAgeOfTheNewestRunAfterItHasRunOut() {
        try (var rig = new Rig(folder)) {
            var registry = new SimpleMeterRegistry();
            new Gauges(registry, () -> at(100)).addWeather(rig.roster, rig.metrics);
            Supplier<List<Double>> values = () -> Stream.of("sensors", "age.seconds", "largest.age.seconds")
                    .map(name ->
                            registry.get("windsift.weather." + name).gauge().value())
                    .toList();
            assertThat(values.get()).containsExactly(0.0, Double.NaN, Double.NaN);

            sendRun(rig, "mast", 6);
            sendRun(rig, "other", 90);
            rig.send("mast", 6, 7);
            assertThat(values.get()).containsExactly(1.0, 600.0 * 10, 600.0 * 94);

            IntStream.range(7, 100).forEach(step -> rig.send("mast", step, speedAt(step)));
            assertThat(values.get()).containsExactly(0.0, 600.0 * 10, 600.0 * 94);
        }
    }

    @Test
    void readingsThatWaitForRunsCountAsLag(@TempDir Path state) {
        try (var waiting = new Rig(state)) {
            waiting.hasAllRuns = false;
            for (int step = 0; step < 30; step++) {
                waiting.send("mast", step, 5);
            }
            assertThat(waiting.roster.bufferedReadings()).isEqualTo(30);
            waiting.pass(Duration.ofSeconds(1));
            assertThat(waiting.roster.bufferedReadings()).isZero();
        }
    }

    @Test
    void aRunFromTheFutureIsAsOldAsItsRecord() {
        try (var rig = new Rig(folder)) {
            sendRun(rig, "mast", (int) Duration.between(Rig.START, rig.now.plus(Duration.ofHours(20)))
                    .dividedBy(Duration.ofMinutes(10)));
            assertThat(rig.metrics.newestRun()).contains(rig.now);
        }
    }

    @Test
    void yearsOfPastRunsAreTakenOverSeveralStepsWithThePresentOnesFirst() {
        try (var rig = new Rig(folder)) {
            IntStream.range(0, 2500).forEach(run -> sendRun(rig, "mast", -36 * run));
            List<Long> kept = new ArrayList<>();
            for (int step = 0; step < 4; step++) {
                rig.send("mast", step, speedAt(step));
                kept.add(SensorForecaster.archiveIn(rig.storageOf("mast"), rig.settings, part -> {})
                        .joinedRuns()
                        .count());
            }
            assertThat(kept).containsExactly(1000L, 2000L, 2500L, 2500L);
            drain(rig);
            assertThat(rig.forecasts()).hasSize(4).allMatch(forecast -> at(0).equals(forecast.getWeatherIssued()));
        }
    }
}
