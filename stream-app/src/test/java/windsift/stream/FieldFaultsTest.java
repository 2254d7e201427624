package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static windsift.stream.Rig.header;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.ForecastStatus;
import windsift.avro.WindForecast;
import windsift.forecast.SensorForecaster;
import windsift.stream.store.SensorStores;

/** The topology under what field equipment and its gateways do. */
class FieldFaultsTest {
    @TempDir
    Path folder;

    private static Instant at(int step) {
        return Rig.START.plusSeconds(600L * step);
    }

    private static void settle(Rig rig) {
        for (int tick = 0; tick < 200 && (tick < 2 || rig.roster.unfinished() > 0); tick++) {
            rig.pass(Duration.ofMinutes(1));
        }
    }

    @Test
    void aBadElementOfABatchIsRejectedAloneAndSaysWhichItWas() {
        try (var rig = new Rig(folder)) {
            String late = Rig.json("m", 0, 6, 600);
            rig.readings.pipeInput(
                    "gateway",
                    "[" + String.join(",", Rig.json("m", 0, 5, 600), "7", late, Rig.json("n", 0, 8, 600)) + "]");
            settle(rig);
            assertThat(rig.forecasts()).extracting(WindForecast::getWindSpeed).containsExactlyInAnyOrder(5f, 8f);
            assertThat(rig.rejected())
                    .extracting(
                            record -> header(record, "element") + " " + header(record, "reason") + " " + record.value())
                    .containsExactly("1 unreadable 7", "2 late " + late);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3000})
    void lagChangesNoForecastAndNoRejection(int lagSteps) {
        try (var rig = new Rig(folder)) {
            // Step 40 is stamped three hours ahead of its arrival, and 10 to 12 are a backlog.
            IntStream.concat(IntStream.range(0, 10), IntStream.of(20, 10, 11, 21, 12, 40, 22))
                    .forEach(step -> {
                        Instant arrival =
                                at(step == 40 ? 22 : step == 12 ? 22 : step >= 10 && step < 20 ? 21 : step + 1);
                        rig.now = arrival.plusSeconds(600L * lagSteps);
                        rig.readings.pipeInput("m", Rig.json("m", 10.0 * step, 5 + step % 3, 600), arrival);
                    });
            assertThat(rig.rejected())
                    .extracting(record -> header(record, "reason"))
                    .containsExactly("clock_ahead");
            settle(rig);
            assertThat(rig.forecasts())
                    .extracting(WindForecast::getCutoff)
                    .hasSize(13)
                    .endsWith(at(9), at(20), at(21), at(22));
        }
    }

    @Test
    void aForgottenSensorLeavesNoStateAndStartsAnewWithTheReadingsSentAfterTheOrder() {
        try (var rig = new Rig(folder)) {
            IntStream.range(0, 80).forEach(step -> rig.send("m", step, 5 + step % 3));
            assertThat(rig.forecasts())
                    .last()
                    .extracting(WindForecast::getStatus)
                    .isEqualTo(ForecastStatus.GOOD);
            rig.forget("m");
            rig.lag(Duration.ofSeconds(1));
            rig.send("m", 3, 9);
            settle(rig);
            assertThat(rig.forecasts()).extracting(WindForecast::getStatus).containsExactly(ForecastStatus.WARMING_UP);

            rig.forget("m");
            rig.forget("mistyped");
            settle(rig);
            assertThat(rig.rejected())
                    .extracting(record -> record.key() + " " + header(record, "reason"))
                    .containsExactly("mistyped unknown_sensor");
            assertThat(rig.roster.size()).isZero();
            for (String store : SensorStores.addTo(new StreamsBuilder())) {
                try (var all = rig.driver.getKeyValueStore(store).all()) {
                    assertThat(all.hasNext()).as(store).isFalse();
                }
            }
        }
    }

    @Test
    void aSensorThatOnceSentWithoutItsKeyStopsWaitingEvenIfItNeverPauses() {
        try (var rig = new Rig(folder)) {
            rig.readings.pipeInput(null, Rig.json("m", 0, 5, 600), rig.now);
            rig.lag(Duration.ofSeconds(1));
            rig.send("m", 1, 6);
            assertThat(rig.forecasts()).isEmpty();
            // The watermark passes the reading without a key, and not the one after it.
            rig.watermark.advanceTo(rig.now.toEpochMilli() - 1);
            rig.send("m", 2, 7);
            assertThat(rig.forecasts()).hasSize(3);
        }
    }

    static LongStream seeds() {
        return LongStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void underAnyMixOfFaultsEveryReadingIsUsedOrADuplicateOrRejectedWithAReason(long seed) {
        var sender = new FaultySender(seed, 160);
        try (var rig = new Rig(folder, "heap.cache.percent", seed % 3 == 0 ? "0" : "35")) {
            rig.now = Rig.START;
            for (FaultySender.Message message : sender.messages) {
                if (message.arrival().isAfter(rig.now)) {
                    rig.now = message.arrival();
                    rig.pass(Duration.ofMillis(200));
                }
                rig.readings.pipeInput(message.key(), message.value(), message.arrival());
            }
            settle(rig);

            // Each reading has a speed of its own, so a step's speed names the reading that was used.
            Set<Float> used = new HashSet<>();
            List<WindForecast> forecasts = rig.forecasts();
            forecasts.stream().filter(WindForecast::getMeasured).forEach(forecast -> used.add(forecast.getWindSpeed()));
            SensorForecaster.inspect("m", rig.settings.with("window", "256"), rig.storageOf("m"))
                    .steps()
                    .forEach(step -> used.add(step.speed()));
            List<TestRecord<String, String>> rejected = rig.rejected();

            assertThat(used).containsExactlyInAnyOrderElementsOf(sender.goodSpeeds);
            assertThat(rig.metrics.duplicates.count()).isEqualTo(sender.duplicates);
            assertThat(rejected.stream().map(record -> header(record, "reason")))
                    .containsExactlyInAnyOrderElementsOf(sender.reasons);
            assertThat(rig.metrics.readings.count()).isEqualTo(used.size() + sender.duplicates + rejected.size());
            assertThat(forecasts).extracting(WindForecast::getCutoff).isSorted().doesNotHaveDuplicates();
            assertThat(forecasts.stream().flatMap(forecast -> forecast.getHorizons().stream()))
                    .allMatch(horizon -> horizon.getSpeed() < 16);
        }
    }
}
