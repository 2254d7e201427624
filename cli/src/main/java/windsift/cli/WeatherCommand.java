package windsift.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windsift.history.Site;
import windsift.history.SiteTable;
import windsift.poller.Timekeeper;
import windsift.poller.WeatherPoller;
import windsift.settings.Setting;
import windsift.settings.SettingTable;

@Command(
        name = "weather",
        description =
                "Polls an Open-Meteo server, and publishes its runs to the weather topic. An API key goes in WINDSIFT_WEATHER_API_KEY. See docs/open-meteo.md for the service's terms.",
        footer = "  windsift weather --sites sites.csv --url https://api.open-meteo.com")
final class WeatherCommand implements Callable<Integer> {
    /** The server has no earlier runs. */
    private static final int FIRST_YEAR = 2017;

    private final Terminal terminal;

    @Option(
            names = "--sites",
            paramLabel = "FILE",
            required = true,
            description =
                    "A table of sensor_id,latitude,longitude[,height]. The height is in metres, and 10 if left out.")
    Path sitesFile = Path.of("");

    @Option(
            names = "--url",
            paramLabel = "URL",
            required = true,
            description =
                    "The server, or a full endpoint with parameters such as models=icon_eu,ecmwf_ifs025. There is no default.")
    String address = "";

    @Option(names = "--once", description = "Poll once and exit, with code 1 if any site failed.")
    boolean once;

    @Option(
            names = "--since",
            paramLabel = "DATE",
            description = "Publish the past runs from this day on, such as 2026-01-01, and exit.")
    @Nullable
    LocalDate since;

    @Option(
            names = "--until",
            paramLabel = "DATE",
            description = "With --since, stop before this day. Default: at the earliest run on the topic, or now.")
    @Nullable
    LocalDate until;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA, SettingTable.in(Setting.Group.OPEN_METEO));

    WeatherCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        terminal.startLog();
        if (flags.anySettings.containsKey(SettingTable.WEATHER_API_KEY.key())) {
            throw new UsageException("--set: other users can see a command line. Give the key in "
                    + SettingTable.WEATHER_API_KEY.variable() + ", or as weather.api.key in a --config file.");
        }
        Instant now = Instant.now();
        Instant end = until == null ? now : Collections.min(List.of(now, startOf(until)));
        if (since == null ? until != null : !startOf(since).isBefore(end) || since.getYear() < FIRST_YEAR) {
            throw new UsageException(
                    "--since: give a day from " + FIRST_YEAR + " on, which is in the past and before --until.");
        }
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        List<Site> sites = SiteTable.read(sitesFile);
        try (var poller = new WeatherPoller(
                sites,
                address,
                configuration.values(),
                configuration.cluster(),
                new WallClock(),
                terminal::warn,
                terminal::note)) {
            if (since != null) {
                return poller.fill(startOf(since), end) ? 0 : 1;
            }
            if (once) {
                return poller.pollOnce() ? 0 : 1;
            }
            poller.pollForever();
        } catch (Terminal.Stopped stopped) {
            if (once || since != null) {
                throw stopped;
            }
        }
        return 0;
    }

    private static Instant startOf(LocalDate day) {
        return day.atStartOfDay().toInstant(ZoneOffset.UTC);
    }

    /** Real time, whose waits Ctrl-C cuts short. */
    private final class WallClock implements Timekeeper {
        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public void sleep(Duration duration) throws InterruptedException {
            if (!terminal.pause(duration)) {
                throw new Terminal.Stopped();
            }
        }
    }
}
