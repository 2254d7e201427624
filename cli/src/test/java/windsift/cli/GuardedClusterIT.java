package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.embedded.EmbeddedKafka;

/** A cluster whose administrator withholds rights, forbids settings, and makes topics beforehand. */
@Tag("long")
class GuardedClusterIT {
    /** Allows only the settings that Amazon's manual lists as editable on MSK Serverless. */
    public static final class ServerlessPolicy implements CreateTopicPolicy {
        private static final Set<String> EDITABLE = Set.of(
                "cleanup.policy",
                "compression.type",
                "max.message.bytes",
                "message.timestamp.type",
                "retention.bytes",
                "retention.ms");

        @Override
        public void validate(RequestMetadata topic) {
            if (!topic.topic().startsWith("__")
                    && !EDITABLE.containsAll(topic.configs().keySet())) {
                throw new PolicyViolationException("Not editable: " + topic.configs());
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @TempDir
    static Path shared;

    @AutoClose
    static EmbeddedKafka kafka;

    @TempDir
    Path folder;

    @AutoClose
    private Farm farm;

    @AutoClose
    private Admin admin;

    @BeforeAll
    static void startKafka() {
        kafka = new EmbeddedKafka(
                shared,
                TestKafka.freePort(),
                Map.of(
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "allow.everyone.if.no.acl.found", "true",
                        "create.topic.policy.class.name", ServerlessPolicy.class.getName()));
    }

    @BeforeEach
    void nameTopics() {
        String id = "app" + UUID.randomUUID();
        farm = new Farm(
                folder,
                kafka.address(),
                "",
                "forecast.format",
                "json",
                "application.id",
                id,
                "weather.topic",
                id + ".weather",
                "limits.topic",
                id + ".limits",
                "power.topic",
                id + ".power");
        admin = farm.cluster.admin();
    }

    private Run run() {
        return Run.of("run", "--state-dir", folder, "--http-port", 0, farm.flags);
    }

    private void allowOnly(String topic, AclOperation... operations) {
        var pattern = new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL);
        farm.cluster.answer(admin.createAcls(Stream.of(operations)
                        .map(it -> new AclBinding(
                                pattern, new AccessControlEntry("User:*", "*", it, AclPermissionType.ALLOW)))
                        .toList())
                .all());
        await().until(() -> !admin.describeAcls(new AclBindingFilter(pattern.toFilter(), AccessControlEntryFilter.ANY))
                .values()
                .get()
                .isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        ".weather, READ, weather.topic=none",
        ".limits, READ, limits.topic=none",
        ".power, WRITE, power.topic=none",
        "-offsets, READ and WRITE, withholds",
        "-removed, READ and WRITE, withholds",
        "-history-changelog, READ and WRITE, withholds"
    })
    void aMissingRightStopsTheStartAndIsNamed(String suffix, String right, String more) {
        String topic = farm.cluster.applicationId() + suffix;
        farm.cluster.ensureTopic(topic, 2, Map.of("cleanup.policy", "compact"));
        allowOnly(topic, AclOperation.DESCRIBE, AclOperation.DESCRIBE_CONFIGS);

        run().refused(1, "Grant " + right + " on the topic " + topic, more);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -current-changelog     | 2 | delete         | cleanup.policy=compact
            -fitted-changelog      | 2 | compact,delete | cleanup.policy=compact
            -farm-changelog        | 2 | delete         | cleanup.policy=compact
            -layout                | 1 | delete         | cleanup.policy=compact
            -offsets               | 1 | delete         | cleanup.policy=compact
            -by-sensor-repartition | 2 | delete         | retention.ms=-1
            -by-sensor-repartition | 2 | compact        | cleanup.policy=delete
            -watch-changelog       | 3 | compact        | needs 2 partitions
            """)
    void aTopicThatWouldLoseStateIsRefusedBeforeAnythingIsMade(
            String suffix, int partitions, String policy, String remedy) throws Exception {
        String topic = farm.cluster.applicationId() + suffix;
        farm.cluster.ensureTopic(topic, partitions, Map.of("cleanup.policy", policy));
        await().until(() -> admin.listTopics().names().get().contains(topic));

        run().refused(2, topic, remedy);

        assertThat(admin.listTopics().names().get())
                .filteredOn(name -> name.startsWith(farm.cluster.applicationId()))
                .containsExactly(topic);
    }

    @Test
    void itForecastsWithoutSegmentSizesCompressionOrTheTopicsThatAreTurnedOff() throws Exception {
        allowOnly(farm.cluster.weatherTopic().orElseThrow(), AclOperation.DESCRIBE);
        Run.of("replay", Run.history(folder, "m", 20), farm.flags).ok();

        farm.start("state", Run.SMALL, "--set", "weather.topic=none");

        farm.awaitForecasts(20);
        for (int partition = 0; partition < 2; partition++) {
            String log = farm.cluster.readingsTopic() + "-" + partition + "/" + "0".repeat(20) + ".log";
            ByteBuffer firstBatch = ByteBuffer.wrap(Files.readAllBytes(shared.resolve(log)));
            // The lowest three bits of a batch's attributes name its compression.
            assertThat(firstBatch.hasRemaining() ? firstBatch.getShort(21) & 7 : 0)
                    .isZero();
        }
    }
}
