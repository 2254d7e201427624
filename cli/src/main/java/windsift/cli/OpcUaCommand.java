package windsift.cli;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import org.apache.kafka.common.errors.RetriableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import windsift.cluster.Hosts;
import windsift.opcua.ForecastFeed;
import windsift.opcua.ForecastServer;
import windsift.opcua.ForecastTree;
import windsift.opcua.OpcUaSettings;
import windsift.settings.Setting;
import windsift.settings.SettingTable;
import windsift.wire.RegistryException;

@Command(
        name = "opcua",
        description = "Serves the latest forecasts to SCADA systems as a read-only OPC UA server.",
        footer = "  windsift opcua --opcua-port 4840")
final class OpcUaCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingTable.in(Setting.Group.OPC_UA), SettingFlags.KAFKA);

    OpcUaCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        terminal.startLog();
        Configuration configuration = flags.configuration(terminal);
        OpcUaSettings settings = configuration.opcUa();
        Hosts.freePort(settings.host(), settings.port(), "--opcua-port");
        var tree = new ForecastTree(InstantSource.system());
        Duration expiry = configuration.values().get(SettingTable.SENSOR_EXPIRY);
        try (var feed = new ForecastFeed(configuration.cluster(), tree, expiry, terminal::warn)) {
            feed.catchUp(settings.lookback(), () -> {
                terminal.throwIfStopped();
                terminal.status(() -> "Catching up: " + tree.sensors() + " sensors");
            });
            try (var server = new ForecastServer(settings, tree)) {
                terminal.note("Serving " + tree.sensors() + " sensors at " + server.url()
                        + (settings.login() == null
                                ? ", without security."
                                : ", encrypted. To let a client in, move its certificate from rejected to trusted/certs in "
                                        + settings.pki() + "."));
                follow(feed);
            }
        }
        return 0;
    }

    /** During an outage the server keeps serving the last forecasts, which turn stale. */
    private void follow(ForecastFeed feed) throws InterruptedException {
        while (!terminal.isStopping()) {
            try {
                feed.poll();
            } catch (RegistryException | RetriableException outage) {
                terminal.warn(outage.getMessage() + " Trying again.");
                terminal.pause(Duration.ofSeconds(5));
            }
        }
    }
}
