package windsift.opcua;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Hosts;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;

/**
 * Where the OPC UA server listens, and who may use it.
 *
 * @param login with one, only encrypted sessions that give it are accepted
 * @param pki the folder of the server's key and of the clients' certificates
 * @param lookback how much of the forecast topic is read at the start; null for all
 * @param advertised the host, with or without a port, at which clients reach it; null for where it listens
 */
public record OpcUaSettings(
        String host,
        int port,
        @Nullable Login login,
        Path pki,
        @Nullable Duration lookback,
        @Nullable String advertised) {
    public static final Set<String> KEYS = Set.copyOf(SettingTable.keysIn(Group.OPC_UA));

    /** For a server that is reached where it listens. */
    public OpcUaSettings(String host, int port, @Nullable Login login, Path pki, @Nullable Duration lookback) {
        this(host, port, login, pki, lookback, null);
    }

    /** A user's name and password. */
    public record Login(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }

    /** Reads the settings that {@link #KEYS} lists, and ignores all others. */
    public static OpcUaSettings of(Map<String, String> given) {
        var values = new SettingValues(given, ConfigException::new);
        String host = values.get(SettingTable.OPCUA_HOST);
        var login = new Login(
                values.given(SettingTable.OPCUA_USER).orElse(""),
                values.given(SettingTable.OPCUA_PASSWORD).orElse(""));
        boolean secured = !Hosts.isLoopback(SettingTable.OPCUA_HOST.key(), host) || !login.equals(new Login("", ""));
        if (secured && (login.user().isEmpty() || login.password().isEmpty())) {
            throw new ConfigException("Off loopback, OPC UA needs encryption and a login. Set both "
                    + SettingTable.OPCUA_USER.variable() + " and " + SettingTable.OPCUA_PASSWORD.variable() + ".");
        }
        return new OpcUaSettings(
                host,
                values.get(SettingTable.OPCUA_PORT),
                secured ? login : null,
                values.get(SettingTable.OPCUA_PKI_DIR),
                values.given(SettingTable.OPCUA_LOOKBACK).orElse(null),
                values.given(SettingTable.OPCUA_ADVERTISED).orElse(null));
    }
}
