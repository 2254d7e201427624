package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static windsift.settings.SettingTable.BASIC_AUTH_SOURCE;
import static windsift.settings.SettingTable.BASIC_AUTH_USER_INFO;
import static windsift.settings.SettingTable.BEARER_CLUSTER;
import static windsift.settings.SettingTable.BEARER_POOL;
import static windsift.settings.SettingTable.BEARER_SOURCE;
import static windsift.settings.SettingTable.BEARER_TOKEN;
import static windsift.settings.SettingTable.REGISTRY_URL;

import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import windsift.settings.Setting;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;

/** How to reach a Schema Registry, under the names that Confluent's clients use. */
final class RegistrySettings {
    private static final String PREFIX = "schema.registry.";
    /** As in Confluent's clients, each can also be given after the prefix, which then wins. */
    private static final List<Setting<String>> LOGIN =
            List.of(BASIC_AUTH_SOURCE, BASIC_AUTH_USER_INFO, BEARER_SOURCE, BEARER_TOKEN, BEARER_CLUSTER, BEARER_POOL);

    private static final ConfigDef SSL = new ConfigDef().withClientSslSupport();

    /** An address without its credentials, so that it can be shown, and the headers that carry them. */
    record Endpoint(String url, Map<String, String> headers) {
        @Override
        public String toString() {
            return url;
        }
    }

    private final Map<String, String> values;
    private final SettingValues typed;

    RegistrySettings(Map<String, String> values) {
        this.values = values;
        // As in Confluent's clients, an empty value counts as none.
        Map<String, String> filled = new HashMap<>(values);
        filled.values().removeIf(String::isBlank);
        LOGIN.forEach(setting -> Optional.ofNullable(filled.get(PREFIX + setting.key()))
                .ifPresent(value -> filled.put(setting.key(), value)));
        typed = new SettingValues(filled, ConfigException::new);
    }

    /** Kafka's TLS settings and those of the login, under the registry's prefix. */
    static List<String> prefixedKeys() {
        return Stream.concat(SSL.names().stream(), LOGIN.stream().map(Setting::key))
                .map(name -> PREFIX + name)
                .toList();
    }

    boolean registersSchemas() {
        return typed.get(SettingTable.AUTO_REGISTER);
    }

    boolean usesLatestVersion() {
        return typed.get(SettingTable.USE_LATEST);
    }

    /** The registry's addresses; empty if none is set. */
    List<Endpoint> endpoints() {
        return Arrays.stream(text(REGISTRY_URL).split(","))
                .map(String::strip)
                .filter(url -> !url.isEmpty())
                .map(this::endpoint)
                .toList();
    }

    /** Kafka's own factory reads the stores, so JKS, PKCS12 and PEM work as they do for the broker. */
    SSLContext sslContext() {
        Map<String, Object> ssl = new HashMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(PREFIX + "ssl.")) {
                ssl.put(key.substring(PREFIX.length()), value);
            }
        });
        try (var factory = new DefaultSslEngineFactory()) {
            if (ssl.isEmpty()) {
                return SSLContext.getDefault();
            }
            factory.configure(new AbstractConfig(SSL, ssl, false).values());
            return factory.sslContext();
        } catch (KafkaException | GeneralSecurityException e) {
            throw new ConfigException("The schema.registry.ssl settings cannot be used: " + e.getMessage());
        }
    }

    private Endpoint endpoint(String url) {
        // The messages here never quote the address or the credentials: either may hold a password.
        var notAUrl = new ConfigException(REGISTRY_URL.key() + " must be an address such as http://127.0.0.1:8081");
        URI uri;
        try {
            uri = URI.create(url);
        } catch (IllegalArgumentException e) {
            throw notAUrl;
        }
        if (uri.getHost() == null || !Set.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
            throw notAUrl;
        }
        String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
        String bare = uri.getScheme() + "://" + uri.getHost() + port
                + uri.getRawPath().replaceAll("/+$", "");
        Map<String, String> headers = new HashMap<>(Map.of(
                "Authorization", authorization(requireNonNullElse(uri.getUserInfo(), "")),
                "target-sr-cluster", headerText(BEARER_CLUSTER),
                "Confluent-Identity-Pool-Id", headerText(BEARER_POOL)));
        headers.values().removeIf(String::isEmpty);
        return new Endpoint(bare, headers);
    }

    private String headerText(Setting<String> setting) {
        if (!text(setting).matches("\\p{Graph}*")) {
            throw new ConfigException(setting.key() + " holds a space or a character that a header cannot carry");
        }
        return text(setting);
    }

    /** Empty without a login. */
    private String authorization(String fromUrl) {
        if (!Set.of("", "STATIC_TOKEN").contains(text(BEARER_SOURCE))) {
            throw new ConfigException(
                    BEARER_SOURCE.key() + " can only be STATIC_TOKEN. For others, set avro.serde.class.");
        }
        if (!text(BEARER_TOKEN).isEmpty()) {
            return "Bearer " + headerText(BEARER_TOKEN);
        }
        String userInfo = switch (text(BASIC_AUTH_SOURCE)) {
            case "URL" -> fromUrl;
            case "USER_INFO" -> text(BASIC_AUTH_USER_INFO);
            case "" -> text(BASIC_AUTH_USER_INFO).isEmpty() ? fromUrl : text(BASIC_AUTH_USER_INFO);
            default -> throw new ConfigException(BASIC_AUTH_SOURCE.key() + " must be URL or USER_INFO");
        };
        return userInfo.isEmpty() ? "" : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
    }

    private String text(Setting<String> setting) {
        return typed.given(setting).orElse("").strip();
    }
}
