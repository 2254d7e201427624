package windsift.cli;

import java.util.regex.Pattern;

/**
 * The variables that Kubernetes gives a pod for each Service in its namespace. Those of a Service whose name starts with windsift look
 * like settings, and one called windsift-opcua even sets {@code WINDSIFT_OPCUA_PORT}.
 */
final class ServiceLinks {
    private static final Pattern BY_NAME =
            Pattern.compile("\\w+_(SERVICE_(HOST|PORT(_\\w+)?)|PORT_\\d+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?)");
    private static final Pattern ADDRESS = Pattern.compile("(tcp|udp|sctp)://.+");

    private ServiceLinks() {}

    static boolean isOne(String name, String value) {
        return BY_NAME.matcher(name).matches()
                || (name.endsWith("_PORT") && ADDRESS.matcher(value).matches());
    }
}
