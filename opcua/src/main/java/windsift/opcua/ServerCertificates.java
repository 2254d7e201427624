package windsift.opcua;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Period;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.FileBasedCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.FileBasedTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.KeyStoreCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's certificate, made at the first start, and the clients that it trusts. An unknown client's certificate is
 * put in {@code rejected}; moving it to {@code trusted/certs} lets that client in.
 */
record ServerCertificates(CertificateManager manager, X509Certificate certificate) {
    private static final Logger LOG = LoggerFactory.getLogger(ServerCertificates.class);
    /** A stored certificate may hold this, which is the same for all servers. */
    private static final String SHARED_URI = "urn:windsift:opcua";

    private static final NodeId TYPE = NodeIds.RsaSha256ApplicationCertificateType;

    /** A stored certificate is kept, since clients trust it, unless it must name the host and does not. */
    static ServerCertificates open(Path folder, ServerAddress address, boolean mustNameHost) throws Exception {
        Path own = Files.createDirectories(folder.resolve("own"));
        if (own.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            // The folder's permissions protect the key. The store's password is fixed, since a secret one kept beside
            // the key would add nothing.
            Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwx------"));
        }
        var keys = KeyStoreCertificateStore.createAndInitialize(new KeyStoreCertificateStore.Settings(
                own.resolve("server.p12"), "windsift"::toCharArray, alias -> "windsift".toCharArray()));
        var trusted = FileBasedTrustListManager.createAndInitialize(folder);
        var rejected = FileBasedCertificateQuarantine.create(Files.createDirectories(folder.resolve("rejected")));
        var factory = new RsaSha256CertificateFactory() {
            @Override
            protected X509Certificate[] createRsaSha256CertificateChain(KeyPair pair) throws Exception {
                return chainFor(pair, address, address.applicationUri());
            }
        };
        var group = DefaultApplicationGroup.createAndInitialize(
                trusted, keys, factory, new DefaultServerCertificateValidator(trusted, rejected));
        X509Certificate stored = group.getCertificateChain(TYPE).orElseThrow()[0];
        if (mustNameHost && !namesHost(stored, address)) {
            KeyPair pair = group.getKeyPair(TYPE).orElseThrow();
            group.updateCertificate(TYPE, pair, chainFor(pair, address, address.applicationUri()));
            LOG.warn(
                    "The certificate did not name {}, so a new one was made. Clients have to trust it again.",
                    address.host());
        } else if (CertificateUtil.getSanUri(stored).equals(Optional.of(SHARED_URI))) {
            LOG.warn(
                    "The certificate gives this server the same ApplicationUri as others, {}. For one of its own, delete {}; clients then have to trust it again.",
                    SHARED_URI,
                    own);
        }
        return new ServerCertificates(
                new DefaultCertificateManager(rejected, group),
                group.getCertificateChain(TYPE).orElseThrow()[0]);
    }

    /** Clients refuse a server that calls itself anything else. */
    String applicationUri() {
        return CertificateUtil.getSanUri(certificate).orElseThrow();
    }

    private static X509Certificate[] chainFor(KeyPair pair, ServerAddress address, String applicationUri)
            throws Exception {
        var builder = new SelfSignedCertificateBuilder(pair)
                .setCommonName("windsift")
                .setApplicationUri(applicationUri)
                .setValidityPeriod(Period.ofYears(10));
        var withHost =
                address.isIpAddress() ? builder.addIpAddress(address.bareHost()) : builder.addDnsName(address.host());
        return new X509Certificate[] {withHost.build()};
    }

    private static boolean namesHost(X509Certificate certificate, ServerAddress address) throws UnknownHostException {
        return address.isIpAddress()
                ? CertificateUtil.getSanIpAddresses(certificate)
                        .contains(InetAddress.getAllByName(address.bareHost())[0].getHostAddress())
                : CertificateUtil.getSanDnsNames(certificate).stream().anyMatch(address.host()::equalsIgnoreCase);
    }
}
