package windsift.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.cluster.Hosts;

class ServerIdentityTest {
    @ParameterizedTest
    @CsvSource({
        "scada.example,opc.tcp://scada.example:4840,urn:scada.example:windsift:4840",
        "scada.example:30000,opc.tcp://scada.example:30000,urn:scada.example:windsift:30000",
        "[2001:db8::1],opc.tcp://[2001:db8::1]:4840,urn:2001:db8::1:windsift:4840"
    })
    void theAdvertisedAddressNamesTheServer(String advertised, String url, String uri) {
        assertThat(ServerAddress.of(OpcUaSettings.of(Map.of("opcua.advertised", advertised)), 4840))
                .extracting(ServerAddress::url, ServerAddress::applicationUri)
                .containsExactly(url, uri);
    }

    @Test
    void anAddressWithASchemeIsRefused() {
        assertThatThrownBy(() -> OpcUaSettings.of(Map.of("opcua.advertised", "opc.tcp://a:1")))
                .hasMessageContaining("HOST or HOST:PORT");
    }

    @Test
    void itListensOnItsOwnPortWhicheverItAdvertises() throws Exception {
        int port = Hosts.freePort("127.0.0.1", 0, "");
        var settings = OpcUaSettings.of(Map.of("opcua.port", "" + port, "opcua.advertised", "localhost:1"));
        try (var server = new ForecastServer(settings, new ForecastTree(InstantSource.system()));
                var client = new Socket(InetAddress.getLoopbackAddress(), port)) {
            assertThat(server.url()).isEqualTo("opc.tcp://localhost:1");
            client.getOutputStream().write("HELF\10\0\0\0".getBytes(UTF_8));
            assertThat(new String(client.getInputStream().readNBytes(3), UTF_8))
                    .as("OPC UA's answer to an empty hello")
                    .isEqualTo("ERR");
        }
    }

    @Test
    void aCertificateIsKeptUntilItMustNameAnotherHost(@TempDir Path folder) throws Exception {
        var first = ServerCertificates.open(folder, new ServerAddress("old.example", 4840), false);
        var moved = new ServerAddress("new.example", 4840);
        assertThat(ServerCertificates.open(folder, moved, false))
                .extracting(ServerCertificates::certificate, ServerCertificates::applicationUri)
                .containsExactly(first.certificate(), "urn:old.example:windsift:4840");

        var renewed = ServerCertificates.open(folder, moved, true);
        assertThat(CertificateUtil.getSanDnsNames(renewed.certificate())).containsExactly("new.example");
        assertThat(renewed.applicationUri()).isEqualTo("urn:new.example:windsift:4840");
        assertThat(ServerCertificates.open(folder, moved, true).certificate()).isEqualTo(renewed.certificate());
    }
}
