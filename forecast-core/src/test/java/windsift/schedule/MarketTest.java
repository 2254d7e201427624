package windsift.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.forecast.Settings;
import windsift.step.Durations;

class MarketTest {
    private static Market market(String gate, String period) {
        return new Market(Gates.parse(gate), Durations.parse(period), List.of(50f));
    }

    @ParameterizedTest
    @CsvSource({
        "2024-03-30,15m,92",
        "2024-10-26,15m,100",
        "2024-06-01,15m,96",
        "2024-03-30,1h,23",
        "2024-10-26,4h,6",
        "2024-03-30,1d,1"
    })
    void aDayFollowsTheClock(LocalDate eve, String period, int count) {
        Market market = market("09:00@Europe/Berlin", period);
        ZoneId zone = market.gates().zone();
        Call call = market.gates().firstAfter(eve.atStartOfDay(zone).toInstant());
        assertThat(call).isEqualTo(new Call(eve.atTime(9, 0).atZone(zone).toInstant(), eve.plusDays(1)));
        assertThat(market.boundsOf(call))
                .hasSize(count + 1)
                .isSorted()
                .startsWith(eve.plusDays(1).atStartOfDay(zone).toInstant())
                .endsWith(eve.plusDays(2).atStartOfDay(zone).toInstant());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "02:30@Europe/Berlin",
                "24:00@Europe/Berlin",
                "00:00@America/Santiago",
                "24:00@America/Santiago",
                "9:00@Asia/Kolkata"
            })
    void everyDayOfAYearHasOneGateBeforeIt(String gate) {
        Market market = market(gate, "1h");
        List<Call> calls = market.gates()
                .between(Instant.parse("2024-01-01T12:00:00Z"), Instant.parse("2025-01-01T12:00:00Z"))
                .toList();
        LocalDate first = calls.get(0).day();
        assertThat(calls)
                .map(Call::day)
                .isEqualTo(first.datesUntil(first.plusDays(366)).toList());
        assertThat(calls).allMatch(call -> !call.gate().isAfter(market.startOf(call)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gate|09:00|has no zone",
                "gate|24:01@UTC|24:01",
                "gate|09:00@Mars|Mars",
                "gate|09:00@UTC,10:00@Europe/Paris|one zone",
                "period|7m|divides the day",
                "period|30s|30s",
                "quantiles|10,101|101",
                "quantiles|0,50|'0'",
                "quantiles|-5|-5",
                "quantiles|90..10|90..10",
                "quantiles|0.1,0.9|percent"
            })
    void anUnfitSettingIsRefusedByName(String key, String value, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Settings.defaults().with(key, value))
                .withMessageContaining(key)
                .withMessageContaining(words);
    }

    @Test
    void quantilesAreSortedAndMayBeRanges() {
        assertThat(Market.quantilesIn("97.5, 1..3,2")).containsExactly(1f, 2f, 3f, 97.5f);
    }
}
