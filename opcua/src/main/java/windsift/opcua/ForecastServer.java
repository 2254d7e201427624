package windsift.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigBuilder;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.UsernameIdentityValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import windsift.cluster.ClusterException;
import windsift.cluster.Hosts;
import windsift.opcua.OpcUaSettings.Login;

/**
 * Serves a {@link ForecastTree} over OPC UA. Without a login anyone may connect, which the settings allow only on
 * loopback.
 */
public final class ForecastServer implements AutoCloseable {
    private static final String PRODUCT_URI = "urn:windsift";

    private final OpcUaServer server;
    private final ForecastAddressSpace addressSpace;
    private final String url;

    public ForecastServer(OpcUaSettings settings, ForecastTree tree) {
        int port = Hosts.freePort(settings.host(), settings.port(), "--opcua-port");
        var address = ServerAddress.of(settings, port);
        url = address.url();
        var endpoint = EndpointConfig.newBuilder()
                .setBindAddress(settings.host())
                .setBindPort(address.port())
                .setHostname(address.host())
                .setPath("");
        var config = OpcUaServerConfig.builder()
                .setApplicationName(LocalizedText.english("windsift"))
                .setApplicationUri(address.applicationUri())
                .setProductUri(PRODUCT_URI)
                .setBuildInfo(buildInfo());
        try {
            Login login = settings.login();
            if (login == null) {
                config.setEndpoints(Set.of(endpoint.addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
                                .build()))
                        .setIdentityValidator(AnonymousIdentityValidator.INSTANCE)
                        .setCertificateManager(new DefaultCertificateManager(new MemoryCertificateQuarantine()));
            } else {
                requireEncryptionAndLogin(
                        config,
                        endpoint,
                        login,
                        ServerCertificates.open(settings.pki(), address, settings.advertised() != null));
            }
            server = new OpcUaServer(config.build(), profile -> transportOn(port));
            addressSpace = new ForecastAddressSpace(server, tree);
            server.getAddressSpaceManager().register(addressSpace);
            server.startup().get();
        } catch (Exception e) {
            throw new ClusterException("The OPC UA server cannot start at " + url + ": " + e.getMessage(), e);
        }
    }

    /** Milo binds the port that it advertises, so the one to bind is put in here. */
    private static OpcTcpServerTransport transportOn(int port) {
        return new OpcTcpServerTransport(
                OpcTcpServerTransportConfig.newBuilder().build()) {
            @Override
            public synchronized void bind(ServerApplicationContext context, InetSocketAddress advertised)
                    throws Exception {
                super.bind(context, new InetSocketAddress(advertised.getAddress(), port));
            }
        };
    }

    private static BuildInfo buildInfo() {
        var build = new Properties();
        try (InputStream in = requireNonNull(ForecastServer.class.getResourceAsStream("build.properties"))) {
            build.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Instant time = Instant.parse(build.getProperty("time"));
        return new BuildInfo(
                PRODUCT_URI,
                "windsift",
                "windsift",
                build.getProperty("version"),
                time.toString().replaceAll("\\D", ""),
                new DateTime(time));
    }

    private static void requireEncryptionAndLogin(
            OpcUaServerConfigBuilder config,
            EndpointConfig.Builder endpoint,
            Login login,
            ServerCertificates certificates) {
        endpoint.setCertificate(certificates.certificate())
                .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_USERNAME);
        config.setEndpoints(Stream.of(SecurityPolicy.Basic256Sha256, SecurityPolicy.Aes256_Sha256_RsaPss)
                        .map(policy -> endpoint.copy().setSecurityPolicy(policy).build())
                        .collect(Collectors.toSet()))
                .setApplicationUri(certificates.applicationUri())
                .setCertificateManager(certificates.manager())
                .setIdentityValidator(new UsernameIdentityValidator(given -> MessageDigest.isEqual(
                        (given.getUsername() + '\0' + given.getPassword()).getBytes(UTF_8),
                        (login.user() + '\0' + login.password()).getBytes(UTF_8))));
    }

    public String url() {
        return url;
    }

    @Override
    public void close() {
        addressSpace.close();
        server.shutdown().join();
    }
}
