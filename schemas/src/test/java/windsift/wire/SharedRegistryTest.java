package windsift.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindReading;

/** A registry that others use too. The requests and answers are those of Confluent's {@code RestService} and {@code AbstractSchemaRegistry}. */
class SharedRegistryTest {
    private static final WindReading READING =
            new WindReading("mast", Instant.parse("2024-03-01T00:00:00Z"), 7.5, null, 600.0, null, null, null);

    @AutoClose
    private final StubRegistry registry = new StubRegistry(null);

    private final byte[] bytes = registry.records().readings().serializer().serialize("readings", READING);

    SharedRegistryTest() throws IOException {
        registry.calls.clear();
    }

    private double speedRead(Records records, String topic) {
        return records.readings().deserializer().deserialize(topic, bytes).getWindSpeed();
    }

    @Test
    void theForecasterLeavesTheReadingsSubjectAlone() {
        registry.records().prepareToForecast("readings", "forecasts");
        assertThat(registry.calls).containsExactly("POST /subjects/forecasts-value/versions");
    }

    @Test
    void aDeniedSubjectOfItsOwnIsNamed() {
        registry.denied.add("/subjects/forecasts-value");
        assertThatThrownBy(() -> registry.records().prepareToForecast("readings", "forecasts"))
                .isInstanceOf(RegistryException.class)
                .hasMessageContainingAll("forecasts-value", "auto.register.schemas=false");
    }

    @Test
    void aDeniedSchemaIsItsRecordsFaultButARefusedLoginIsNot() {
        registry.failures.addAll(List.of(401, 403));
        Records records = registry.records();
        assertThatThrownBy(() -> speedRead(records, "readings")).isInstanceOf(RegistryException.class);
        assertThatThrownBy(() -> speedRead(records, "readings"))
                .as("a proxy's 403")
                .isInstanceOf(RegistryException.class);
        registry.denied.add("/schemas/ids/1");
        assertThatThrownBy(() -> speedRead(records, "readings"))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining("denies");
    }

    @Test
    void aDenialIsRememberedUntilTheRightMayHaveBeenGranted() {
        var nanos = new AtomicLong();
        var client = new RegistryClient(new RegistrySettings(Map.of(Records.REGISTRY_URL, registry.url())));
        var schemas = new WriterSchemas(client, nanos::get);
        var place = new SchemaPlace("readings-value", "ids/1");
        registry.denied.add("/schemas/ids/1");
        assertThatThrownBy(() -> schemas.at(place)).isInstanceOf(BadRecordException.class);
        registry.denied.clear();
        assertThatThrownBy(() -> schemas.at(place)).isInstanceOf(BadRecordException.class);
        assertThat(registry.calls).hasSize(1);

        nanos.set(WriterSchemas.DENIAL_MEMORY.toNanos() + 1);
        assertThat(schemas.at(place)).isEqualTo(WindReading.getClassSchema());
    }

    @Test
    void anIdMeansTheSchemaInTheContextOfItsTopicsSubject() {
        registry.inContext.put(
                List.of("linked-value", "ids/1"), registry.schemas.put("ids/1", Schema.create(Schema.Type.INT)));
        Records records = registry.records();
        assertThat(speedRead(records, "linked")).isEqualTo(7.5);
        assertThatThrownBy(() -> speedRead(records, "other")).isInstanceOf(BadRecordException.class);
    }

    @Test
    void anIdUnderAnotherSubjectIsFoundToo() {
        registry.findsIdsOnlyUnderTheirSubject = true;
        assertThat(speedRead(registry.records(), "readings")).isEqualTo(7.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "schema.registry."})
    void theLoginOfConfluentsClientsIsSent(String prefix) {
        speedRead(
                registry.records(
                        prefix + "basic.auth.credentials.source", "USER_INFO", prefix + "basic.auth.user.info", "a:b"),
                "readings");
        assertThat(registry.lastHeaders.getFirst("Authorization")).isEqualTo("Basic YTpi");
        assertThat(registry.lastHeaders.getFirst("target-sr-cluster")).isNull();

        speedRead(
                registry.records(
                        prefix + "bearer.auth.token",
                        "t",
                        prefix + "bearer.auth.logical.cluster",
                        "lsrc-1",
                        prefix + "bearer.auth.identity.pool.id",
                        "pool-2"),
                "readings");
        assertThat(Stream.of("Authorization", "target-sr-cluster", "Confluent-Identity-Pool-Id")
                        .map(registry.lastHeaders::getFirst))
                .containsExactly("Bearer t", "lsrc-1", "pool-2");
        assertThat(Records.keys()).contains(prefix + "basic.auth.user.info", prefix + "bearer.auth.logical.cluster");
    }
}
