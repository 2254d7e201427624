package windsift.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/** A source for Kafka Connect that gives a history file's rows in the types in which a database's connector gives them. */
public final class RowsConnector extends SourceConnector {
    private static final Schema ROW = SchemaBuilder.struct()
            .field("mast", Schema.STRING_SCHEMA)
            .field("measured_at", Timestamp.SCHEMA)
            .field("ws_avg", Decimal.schema(2))
            .field("wind_direction", Schema.FLOAT64_SCHEMA)
            .build();

    private Map<String, String> settings;

    public static final class Rows extends SourceTask {
        private final Deque<SourceRecord> unsent = new ArrayDeque<>();

        @Override
        public void start(Map<String, String> settings) {
            try (Stream<String> lines = Files.lines(Path.of(settings.get("file")))) {
                lines.skip(1)
                        .map(line -> line.split(",", -1))
                        .forEach(cells -> unsent.add(new SourceRecord(
                                Map.of(),
                                Map.of(),
                                settings.get("topic"),
                                ROW,
                                new Struct(ROW)
                                        .put("mast", settings.get("name"))
                                        .put("measured_at", Date.from(Instant.parse(cells[0])))
                                        .put("ws_avg", new BigDecimal(cells[1]).setScale(2))
                                        .put("wind_direction", Double.valueOf(cells[2])))));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public List<SourceRecord> poll() throws InterruptedException {
            Thread.sleep(10);
            return Stream.ofNullable(unsent.poll()).toList();
        }

        @Override
        public void stop() {}

        @Override
        public String version() {
            return "1";
        }
    }

    @Override
    public void start(Map<String, String> given) {
        settings = given;
    }

    @Override
    public Class<Rows> taskClass() {
        return Rows.class;
    }

    @Override
    public List<Map<String, String>> taskConfigs(int most) {
        return List.of(settings);
    }

    @Override
    public void stop() {}

    @Override
    public ConfigDef config() {
        return new ConfigDef();
    }

    @Override
    public String version() {
        return "1";
    }
}
