package windsift.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import org.apache.kafka.common.config.ConfigException;

/** The addresses that windsift's own servers bind. */
public final class Hosts {
    private Hosts() {}

    /** Whether only this machine can reach a host. The key names the setting in an error. */
    public static boolean isLoopback(String key, String host) {
        return resolve(key, host).isLoopbackAddress();
    }

    /** The name under which others reach a server bound to this host: the machine's own, for the wildcard. */
    public static String reachableName(String key, String host) {
        try {
            String name = resolve(key, host).isAnyLocalAddress()
                    ? InetAddress.getLocalHost().getHostName()
                    : host;
            return name.contains(":") && !name.startsWith("[") ? "[" + name + "]" : name;
        } catch (UnknownHostException e) {
            throw new ConfigException(
                    "This machine's own name does not resolve. Give " + key + " one of its addresses.");
        }
    }

    /** Checks that a port is free and returns it; for 0, finds one that is. An error names the flag as its remedy. */
    public static int freePort(String host, int port, String flag) {
        try (var socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(host, port));
            return socket.getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw new ClusterException(
                    "Port " + port + " on " + host + " is in use or not allowed (" + e.getMessage()
                            + "). Choose another with " + flag + ".",
                    e);
        }
    }

    private static InetAddress resolve(String key, String host) {
        try {
            if (host.isBlank()) {
                throw new UnknownHostException();
            }
            return InetAddress.getAllByName(host)[0];
        } catch (UnknownHostException e) {
            throw new ConfigException("Setting " + key + ": '" + host + "' is not an address.");
        }
    }
}
