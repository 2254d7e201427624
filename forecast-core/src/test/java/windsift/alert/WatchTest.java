package windsift.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.fixtures.Winds;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.state.In;
import windsift.state.Out;
import windsift.targets.Status;
import windsift.targets.Target;

class WatchTest {
    private static final Settings SETTINGS =
            Winds.small("light").with("horizon", "12").with("thresholds", "11");
    private static final double[] SPEEDS = Winds.speeds(6000, 1);
    private static final List<Forecast> FORECASTS = Winds.forecasts(SETTINGS, Winds.readings(SPEEDS));
    private static final Rules RULES = rules("wind,mast,speed,above,11,2h,0.3");

    private static Rules rules(String... rows) {
        return new Rules(Stream.of(rows)
                .map(row -> Rule.parse(List.of(row.split(",", -1))))
                .toList());
    }

    private static List<Alert> alerts(List<Forecast> forecasts, Rules rules) {
        var watch = new Watch("mast", SETTINGS.step());
        return forecasts.stream()
                .flatMap(forecast -> watch.advance(forecast, rules).stream())
                .toList();
    }

    private static double mean(IntToDoubleFunction byStep) {
        return IntStream.range(300, SPEEDS.length - 12)
                .mapToDouble(byStep)
                .average()
                .orElseThrow();
    }

    @Test
    void aWindowsProbabilityHoldsWhereItsHighestStepSaysTooLittleAndIndependentStepsTooMuch() {
        List<Alert> alerts = alerts(FORECASTS, RULES);
        IntToDoubleFunction happened = i -> Arrays.stream(SPEEDS, i + 1, i + 13).anyMatch(speed -> speed > 11) ? 1 : 0;
        IntFunction<DoubleStream> bySteps = i -> FORECASTS.get(i).horizons().stream()
                .mapToDouble(at -> at.of(Target.SPEED).exceedances().get(0).probability());
        double frequency = mean(happened);

        assertThat(mean(i -> alerts.get(i).chance().probability())).isCloseTo(frequency, withinPercentage(10));
        assertThat(mean(i ->
                        Chance.ofExceeding(FORECASTS.get(i), Target.SPEED, 0).probability()))
                .isCloseTo(frequency, withinPercentage(20));
        assertThat(mean(i -> bySteps.apply(i).max().orElseThrow())).isLessThan(0.8 * frequency);
        assertThat(mean(i -> 1 - bySteps.apply(i).reduce(1, (none, one) -> none * (1 - one))))
                .isGreaterThan(1.2 * frequency);
        assertThat(mean(i -> Math.abs((alerts.get(i + 12).hasHappened() ? 1 : 0) - happened.applyAsDouble(i))))
                .isZero();
    }

    @Test
    void itChangesFarLessOftenThanItsProbabilityCrossesTheRulesAndIsRaisedWheneverThatIsAbove() {
        List<Alert> alerts = alerts(FORECASTS, RULES).stream()
                .filter(it -> it.state() != Alert.State.UNKNOWN)
                .toList();
        Predicate<Alert> isAbove = it -> it.chance().probability() >= 0.3f;
        long crossings = IntStream.range(1, alerts.size())
                .filter(i -> isAbove.test(alerts.get(i)) != isAbove.test(alerts.get(i - 1)))
                .count();

        assertThat(alerts.stream().filter(Alert::isChange).count()).isBetween(20L, crossings / 2);
        assertThat(alerts).filteredOn(isAbove).allMatch(it -> it.state() == Alert.State.RAISED);
    }

    @Test
    void aRestoredWatchGoesOnAlikeAndLaterForecastsChangeNothing() {
        List<Alert> restored = new ArrayList<>();
        var watch = new Watch("mast", SETTINGS.step());
        for (Forecast forecast : FORECASTS.subList(0, 900)) {
            restored.addAll(watch.advance(forecast, RULES));
            watch = Watch.read(
                    "mast", SETTINGS.step(), new In(watch.write(new Out()).toBytes(), "watch"));
        }

        assertThat(restored).isEqualTo(alerts(FORECASTS.subList(0, 1200), RULES).subList(0, 900));
    }

    @Test
    void whatCannotBeJudgedIsUnknownAndSaysWhy() {
        Forecast sound = FORECASTS.get(500);

        assertThat(alerts(
                        List.of(sound),
                        rules(
                                "a,mast,speed,above,60,1h,0.3",
                                "b,mast,gust,above,9,1h,0.3",
                                "c,mast,speed,above,60,3h,0.3",
                                "d,,gust,above,9,1h,0.3")))
                .extracting(Alert::state, Alert::reason)
                .containsExactly(
                        tuple(Alert.State.CLEAR, null),
                        tuple(Alert.State.UNKNOWN, "its gust is not forecast"),
                        tuple(Alert.State.UNKNOWN, "the window is beyond the horizon"));
        assertThat(alerts(
                        List.of(
                                sound,
                                FORECASTS.get(501).with(Status.SENSOR_SUSPECT),
                                FORECASTS.get(502).with(Status.FALLBACK),
                                FORECASTS.get(503)),
                        rules("a,,speed,above,1,1h,0.3")))
                .extracting(Alert::state)
                .containsExactly(Alert.State.RAISED, Alert.State.UNKNOWN, Alert.State.UNKNOWN, Alert.State.RAISED);
    }

    @Test
    void anIdsOwnRuleReplacesThatForAllAndAChangedRuleIsJudgedAtOnce() {
        var watch = new Watch("mast", SETTINGS.step());

        assertThat(watch.advance(FORECASTS.get(500), rules("a,,speed,above,1,1h,0.3")))
                .singleElement()
                .returns(Alert.State.RAISED, Alert::state);
        assertThat(watch.advance(FORECASTS.get(501), rules("a,mast,speed,above,60,1h,0.3", "a,,speed,above,1,1h,0.3")))
                .singleElement()
                .returns(Alert.State.CLEAR, Alert::state)
                .returns(true, Alert::isChange);
    }

    @Test
    void aRampMayStartAtTheCutoffAndTakeUpToItsSpan() {
        float[] course = {100, 80, 60, 60, 90};

        assertThat(IntStream.range(0, 5).filter(step -> Event.FALLS.happensAt(course, step, 40, 2)))
                .containsExactly(2);
        assertThat(IntStream.range(0, 5).filter(step -> Event.FALLS.happensAt(course, step, 40, 1)))
                .isEmpty();
        assertThat(IntStream.range(0, 5).filter(step -> Event.RISES.happensAt(course, step, 30, 3)))
                .containsExactly(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "GUST;Above;54 km/h;2 hours;20% | gust above 15 m/s within 2h",
                "wind_speed;below;2,5 m/s;90 min;0,2 | speed below 2.5 m/s within 90m",
                "power;falls;20%/1h;6h;0.2 | power falls by 20% of capacity in 1h, within 6h",
                "power;rises;1.5 MW / h;6h;.2 | power rises by 1500 kW in 1h, within 6h",
                "power;rises;5E+02;1,5h;2E-01 | power rises by 500 kW in 90m, within 90m"
            })
    void aRuleIsReadAsPeopleWriteIt(String cells, String description) {
        assertThat(Rule.parse(List.of(("r;*;" + cells).split(";", -1))))
                .returns(description, Rule::description)
                .returns(0.2f, Rule::probability)
                .returns("", Rule::id);
    }
}
