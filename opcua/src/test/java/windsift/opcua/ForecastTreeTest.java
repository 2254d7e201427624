package windsift.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.avro.ForecastStatus;
import windsift.avro.GustForecast;
import windsift.avro.PowerHorizon;
import windsift.avro.SchedulePeriod;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.step.Reading;
import windsift.wire.RecordMapper;

class ForecastTreeTest {
    private static final Instant CUTOFF = Instant.parse("2024-03-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "GOOD,30,Good",
        "GOOD,31,Uncertain_LastUsableValue",
        "SENSOR_SUSPECT,11,Uncertain_SensorNotAccurate",
        "SENSOR_SUSPECT,31,Uncertain_LastUsableValue",
        "FALLBACK,11,Uncertain_SubstituteValue"
    })
    void theQualityTellsOfTheStatusAndOfAge(ForecastStatus status, int minutesLater, String quality) {
        var outcome = new SensorForecaster("m", Settings.defaults()).accept(new Reading(CUTOFF, 5, 0, 600), CUTOFF);
        WindForecast forecast = RecordMapper.toRecord(outcome.forecasts().get(0));
        forecast.setStatus(status);
        var tree = new ForecastTree(() -> CUTOFF.plusSeconds(60L * minutesLater));
        tree.put(forecast);
        assertThat(((ForecastTree.Leaf) tree.find("Sensors/m/H24/Q90").orElseThrow())
                        .quality()
                        .toString())
                .contains("name=" + quality + ",");
        assertThat(tree.find("Sensors/m/H25/Q90")).isEmpty();
    }

    private static ForecastTree.Leaf leaf(ForecastTree tree, String path) {
        return (ForecastTree.Leaf) tree.find(path).orElseThrow();
    }

    @Test
    void aTurbineHasNodesForItsGustAndItsPower() {
        var tree = new ForecastTree(() -> CUTOFF);
        WindForecast forecast = RecordMapper.toRecord(
                new SensorForecaster("m", Settings.defaults().with("thresholds", "12.5"))
                        .accept(new Reading(CUTOFF, 8, 0, 600).withGustAndPower(12, 800), CUTOFF)
                        .forecasts()
                        .get(0));
        GustForecast gust = forecast.getHorizons().get(0).getGust();
        tree.put(forecast);

        assertThat(Stream.of("MeasuredGust", "MeasuredPower", "H01/GustQ90", "H01/GustAbove12.5")
                        .map(path -> leaf(tree, "Sensors/m/" + path).value()))
                .containsExactly(
                        12f, 800f, gust.getQ90(), gust.getExceedances().get(0).getProbability());
    }

    @Test
    void aTotalThatLacksAMemberIsUncertainAndHasNoMeasuredPower() {
        var tree = new ForecastTree(() -> CUTOFF);
        tree.put(plantAt("park", CUTOFF, "AFTER_GAP", null, 3, List.of("t2")), CUTOFF);

        assertThat(leaf(tree, "Farms/park/H01/Power"))
                .extracting(ForecastTree.Leaf::value, ForecastTree.Leaf::quality)
                .containsExactly(900f, new StatusCode(StatusCodes.Uncertain_SubNormal));
        assertThat(leaf(tree, "Farms/park/Missing").value()).isEqualTo(1);
        assertThat(leaf(tree, "Farms/park/MeasuredPower").quality().isBad()).isTrue();
        assertThat(tree.find("Meters/park")).isEmpty();
    }

    private static WindForecast forecastAt(Instant cutoff, double kilowatts) {
        return RecordMapper.toRecord(new SensorForecaster("m", Settings.defaults())
                .accept(new Reading(cutoff, 8, 0, 600).withGustAndPower(12, kilowatts), cutoff)
                .forecasts()
                .get(0));
    }

    private static WindPowerForecast meterAt(Instant cutoff) {
        return plantAt("m", cutoff, "GOOD", 900f, 0, List.of());
    }

    private static WindPowerForecast plantAt(
            String id, Instant cutoff, String status, Float kilowatts, int members, List<CharSequence> missing) {
        var next = new PowerHorizon(1, cutoff.plusSeconds(600), 900f, -12f, 2f, 3f, 4f, 5f, 6f, 1810f, null, null);
        return new WindPowerForecast(
                id,
                cutoff,
                "PT10M",
                "auto",
                status,
                kilowatts,
                List.of(next),
                1,
                null,
                0,
                members,
                missing,
                null,
                null);
    }

    @Test
    void everyMeasuredOrForecastNumberHasAUnitAndNothingElseHas() {
        var tree = new ForecastTree(() -> CUTOFF);
        tree.put(forecastAt(CUTOFF, 800));
        for (String folder : List.of("Sensors/m", "Sensors/m/H01")) {
            assertThat(((ForecastTree.Folder) tree.find(folder).orElseThrow())
                            .children()
                            .get())
                    .filteredOn(name -> !name.matches("H\\d+"))
                    .hasSizeGreaterThan(7)
                    .allSatisfy(name -> {
                        String path = folder + "/" + name;
                        assertThat(tree.find(path + "/EngineeringUnits").isPresent())
                                .as(path)
                                .isEqualTo(leaf(tree, path).value() instanceof Float);
                    });
        }
        assertThat(Stream.of("Q10", "GustQ10", "PowerQ10")
                        .map(name -> leaf(tree, "Sensors/m/H01/" + name)
                                .analog()
                                .unit()
                                .getDisplayName()
                                .text()))
                .containsExactly("m/s", "m/s", "kW");
    }

    @Test
    void theRangeOfPowerGrowsToRoundNumbersAndNeverShrinks() {
        var tree = new ForecastTree(() -> CUTOFF);
        tree.put(meterAt(CUTOFF), CUTOFF);
        WindPowerForecast calm = meterAt(CUTOFF.plusSeconds(600));
        calm.getHorizons().get(0).setQ95(7);
        tree.put(calm, CUTOFF);
        assertThat(leaf(tree, "Meters/m/H01/Power").analog())
                .extracting(Analog::low, Analog::high)
                .containsExactly(-15.0, 2000.0);
    }

    @Test
    void aRemovalHidesWhatWasPublishedUpToItInWhateverOrderTheyAreRead() {
        var tree = new ForecastTree(() -> CUTOFF);
        tree.put(forecastAt(CUTOFF, 800), CUTOFF);
        tree.remove("m", CUTOFF);
        tree.put(forecastAt(CUTOFF, 800), CUTOFF);
        assertThat(tree.sensors()).isZero();

        tree.put(forecastAt(CUTOFF, 800), CUTOFF.plusMillis(1));
        tree.remove("m", CUTOFF);
        assertThat(tree.sensors()).isOne();
    }

    @Test
    void anIdExpiresByWhenItWasPublishedAndNotByItsCutoff() {
        Instant now = CUTOFF.plus(Duration.ofDays(400));
        var tree = new ForecastTree(() -> now);
        tree.put(forecastAt(CUTOFF, 800), now.minus(Duration.ofDays(2)));
        tree.expire(Duration.ofDays(3));
        assertThat(tree.sensors()).isOne();
        tree.expire(Duration.ofDays(1));
        assertThat(tree.sensors()).isZero();
    }

    @Test
    void aTurbineIsAMeterOnlyUntilItsSpeedReturns() {
        var tree = new ForecastTree(() -> CUTOFF);
        tree.put(forecastAt(CUTOFF, 800));
        tree.put(meterAt(CUTOFF.plusSeconds(600)), CUTOFF);
        assertThat(tree.find("Meters/m")).isPresent();
        tree.put(forecastAt(CUTOFF.plusSeconds(1200), 800));
        assertThat(tree.find("Meters/m")).isEmpty();
    }

    @Test
    void goingStaleHasANewTimestampAndRecoveringALaterOne() {
        var now = new AtomicReference<>(CUTOFF.plusSeconds(600));
        var tree = new ForecastTree(now::get);
        Supplier<Instant> timestamp = () -> leaf(tree, "Sensors/m/H01/Speed").source();
        tree.put(forecastAt(CUTOFF, 800));
        assertThat(timestamp.get()).isEqualTo(CUTOFF);

        now.set(CUTOFF.plusSeconds(2100));
        assertThat(timestamp.get()).isEqualTo(CUTOFF.plusSeconds(1800));
        tree.put(forecastAt(CUTOFF.plusSeconds(600), 800));
        assertThat(timestamp.get()).isEqualTo(CUTOFF.plusMillis(1_800_001));

        now.set(CUTOFF.plusSeconds(3000));
        tree.put(forecastAt(CUTOFF.plusSeconds(3000), 800));
        assertThat(timestamp.get()).isEqualTo(CUTOFF.plusSeconds(3000));
    }

    @Test
    void anOutlookHasItsHoursUntilItIsTakenAway() {
        Instant made = Instant.parse("2024-03-01T09:10:00Z");
        var now = new AtomicReference<>(made);
        var tree = new ForecastTree(now::get);
        var hour = new SchedulePeriod(
                made.minusSeconds(600), made.plusSeconds(3000), 500f, List.of(100f, 450f, 900f), 700f, null, true);
        tree.putOutlook(
                "park",
                new WindSchedule(
                        "park",
                        made,
                        null,
                        "UTC",
                        made,
                        false,
                        "weather",
                        made,
                        List.of(),
                        null,
                        2000f,
                        2,
                        List.of(),
                        List.of(10f, 50f, 90f),
                        List.of(hour)));
        assertThat(leaf(tree, "Outlooks/park/H00/PowerQ90").value()).isEqualTo(900f);
        assertThat(leaf(tree, "Outlooks/park/H00/Power").quality().isGood()).isTrue();
        now.set(made.plus(Duration.ofHours(5)));
        assertThat(leaf(tree, "Outlooks/park/H00/Power").quality().isUncertain())
                .isTrue();
        tree.putOutlook("park", null);
        assertThat(tree.find("Outlooks/park")).isEmpty();
    }
}
