package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;

/** A registry on loopback that can misbehave, demand credentials and speak TLS. */
final class StubRegistry implements AutoCloseable {
    static final UUID GUID = UUID.fromString("01234567-89ab-cdef-0123-456789abcdef");

    final Map<String, Schema> schemas = new ConcurrentHashMap<>();
    final Queue<Integer> failures = new ConcurrentLinkedQueue<>();
    final List<String> calls = new CopyOnWriteArrayList<>();
    /** Schemas in a context of their own, by the subject that leads there and their reference. */
    final Map<List<String>, Schema> inContext = new ConcurrentHashMap<>();
    /** Paths that are answered as a registry with access rules answers a user who lacks the right. */
    final Set<String> denied = ConcurrentHashMap.newKeySet();

    volatile Headers lastHeaders;
    volatile boolean findsIdsOnlyUnderTheirSubject;
    volatile String authorization;
    volatile String schemaType = "AVRO";
    volatile boolean refusesOtherSchemas;

    private final HttpServer server;

    StubRegistry(SSLContext tls) throws IOException {
        var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
        if (server instanceof HttpsServer https) {
            https.setHttpsConfigurator(new HttpsConfigurator(tls));
        }
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    Records records(String... settings) {
        var all = new HashMap<>(Map.of(Records.REGISTRY_URL, url()));
        for (int i = 0; i < settings.length; i += 2) {
            all.put(settings[i], settings[i + 1]);
        }
        return new Records(all);
    }

    private void answer(HttpExchange call) throws IOException {
        var json = new ObjectMapper();
        String path = call.getRequestURI().getPath();
        calls.add(call.getRequestMethod() + " " + path);
        ObjectNode object = json.createObjectNode();
        JsonNode body = object;
        Integer failure = failures.poll();
        int status = 200;
        Schema schema = schemas.get(path.endsWith("latest") ? "ids/1" : path.replace("/schemas/", ""));
        lastHeaders = call.getRequestHeaders();
        String query = call.getRequestURI().getQuery();
        if (query != null) {
            schema = inContext.getOrDefault(
                    List.of(query.replace("subject=", ""), path.replace("/schemas/", "")),
                    findsIdsOnlyUnderTheirSubject ? null : schema);
        }
        if (failure != null) {
            status = failure;
        } else if (denied.stream().anyMatch(path::startsWith)) {
            status = 403;
            object.put("error_code", 40301).put("message", "User is denied operation on Subject: " + path);
        } else if (authorization != null
                && !authorization.equals(call.getRequestHeaders().getFirst("Authorization"))) {
            status = 401;
        } else if (call.getRequestMethod().equals("POST")) {
            Schema posted = new Schema.Parser()
                    .parse(json.readTree(call.getRequestBody()).path("schema").asText());
            if (refusesOtherSchemas && !schemas.containsValue(posted)) {
                status = 404;
                object.put("error_code", 40403);
            } else {
                schemas.put("ids/1", posted);
                object.put("id", 1);
            }
        } else if (path.equals("/schemas/types")) {
            body = json.createArrayNode().add("AVRO");
        } else if (schema != null) {
            object.put("id", 1).put("schema", schema.toString()).put("schemaType", schemaType);
        } else {
            status = 404;
            object.put("error_code", 40403);
        }
        byte[] bytes = json.writeValueAsBytes(body);
        call.getResponseHeaders().add("Connection", "close");
        call.sendResponseHeaders(status, bytes.length);
        call.getResponseBody().write(bytes);
        call.close();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
