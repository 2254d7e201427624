package windsift.poller;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;

/** How the weather poller paces itself. */
final class PollSettings {
    final Duration interval;
    final Duration timeout;
    final int batch;
    final List<CallBudget.Limit> limits;

    /** Reads and checks the settings of the group {@code OPEN_METEO}, apart from the key. */
    PollSettings(SettingValues values) {
        interval = values.get(SettingTable.WEATHER_INTERVAL);
        timeout = values.get(SettingTable.WEATHER_TIMEOUT);
        batch = values.get(SettingTable.WEATHER_BATCH);
        limits = Stream.of(
                        new CallBudget.Limit(values.get(SettingTable.WEATHER_CALLS_PER_MINUTE), Duration.ofMinutes(1)),
                        new CallBudget.Limit(values.get(SettingTable.WEATHER_CALLS_PER_HOUR), Duration.ofHours(1)),
                        new CallBudget.Limit(values.get(SettingTable.WEATHER_CALLS_PER_DAY), Duration.ofDays(1)))
                .filter(limit -> limit.calls() > 0)
                .toList();
    }
}
