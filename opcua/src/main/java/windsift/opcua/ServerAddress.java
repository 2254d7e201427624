package windsift.opcua;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.net.UnknownHostException;
import windsift.cluster.Hosts;

/** The host and port that clients are told to use. */
record ServerAddress(String host, int port) {
    static ServerAddress of(OpcUaSettings settings, int boundPort) {
        String advertised = settings.advertised();
        if (advertised == null) {
            return new ServerAddress(Hosts.reachableName("opcua.host", settings.host()), boundPort);
        }
        int colon = advertised.lastIndexOf(':');
        return colon > advertised.lastIndexOf(']')
                ? new ServerAddress(advertised.substring(0, colon), Integer.parseInt(advertised.substring(colon + 1)))
                : new ServerAddress(advertised, boundPort);
    }

    String url() {
        return "opc.tcp://" + host + ":" + port;
    }

    /** Clients tell servers apart by this, so no two may share it. Every machine has the same loopback, so its name stands for that. */
    String applicationUri() {
        return "urn:" + (host.matches("localhost|127\\..*|\\[::1]") ? machineName() : bareHost()) + ":windsift:" + port;
    }

    boolean isIpAddress() {
        return host.matches("[\\d.]+|\\[.*]");
    }

    /** Without the brackets of an IPv6 address. */
    String bareHost() {
        return host.replaceAll("[\\[\\]]", "");
    }

    private static String machineName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return requireNonNullElse(System.getenv("HOSTNAME"), "localhost");
        }
    }
}
