package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.forecast.Forecast;
import windsift.output.ForecastCsv;
import windsift.output.ForecastTable;
import windsift.output.Issue;
import windsift.output.RejectedRecord;
import windsift.wire.PlainJson;
import windsift.wire.PublishedForecasts;

@Command(
        name = "tail",
        description = "Prints forecasts as they are committed.",
        footer = "  windsift tail --from-beginning --format csv --idle-exit 20s")
final class TailCommand implements Callable<Integer> {
    enum Style {
        TABLE,
        JSON,
        CSV
    }

    private final Terminal terminal;
    private String header = "";
    private @Nullable ForecastCsv csv;

    @Option(names = "--from-beginning", description = "Start with the oldest that Kafka still has.")
    boolean fromBeginning;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), json or csv.")
    Style style = Style.TABLE;

    @Option(
            names = "--idle-exit",
            paramLabel = "DURATION",
            description = "Exit when nothing has come for this long, such as 20s.")
    @Nullable
    Duration idleExit;

    @Option(names = "--rejected", description = "Print the rejected records, with their reasons, instead.")
    boolean rejected;

    @Option(names = "--power", description = "Print the forecasts of farms and meters instead.")
    boolean power;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA);

    TailCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Cluster cluster = flags.configuration(terminal).cluster();
        String topic = topicIn(cluster);
        cluster.reach();
        try (var follower = new Follower(cluster, topic, fromBeginning)) {
            terminal.note("Following " + topic + ".");
            long lastNanos = System.nanoTime();
            while (!terminal.isStopping() && (idleExit == null || System.nanoTime() - lastNanos < idleExit.toNanos())) {
                var text = new StringBuilder();
                if (rejected) {
                    follower.records().forEach(record -> text.append(showRejected(record)));
                } else if (power) {
                    follower.powerForecasts(terminal::note)
                            .forEach(record -> text.append(
                                    style == Style.JSON
                                            ? PlainJson.write(record) + "\n"
                                            : show(PublishedForecasts.of(record))));
                } else {
                    follower.forecasts(terminal::note)
                            .forEach(record -> text.append(
                                    style == Style.JSON
                                            ? PlainJson.write(record) + "\n"
                                            : show(PublishedForecasts.of(record))));
                }
                if (!text.isEmpty()) {
                    terminal.print(text);
                    lastNanos = System.nanoTime();
                }
            }
        }
        return 0;
    }

    private String topicIn(Cluster cluster) {
        if (power && rejected) {
            throw new UsageException("--power and --rejected are different topics. Leave one out.");
        }
        return power
                ? cluster.powerTopic()
                        .orElseThrow(() ->
                                new UsageException("--power needs a topic. Set power.topic to that of the forecaster."))
                : rejected ? cluster.rejectedTopic() : cluster.forecastsTopic();
    }

    private String showRejected(ConsumerRecord<byte[], byte[]> record) {
        var rejection = new RejectedRecord(
                name -> {
                    Header found = record.headers().lastHeader(name);
                    return found == null ? "" : new String(found.value(), UTF_8);
                },
                requireNonNullElse(record.value(), new byte[0]));
        return switch (style) {
            case TABLE -> rejection.tableRow();
            case JSON -> rejection.json();
            case CSV -> headerIfNew(RejectedRecord.CSV_HEADER) + rejection.csv();
        };
    }

    /** A header is printed before the first row, and again whenever the columns change. */
    private String headerIfNew(String needed) {
        String fresh = needed.equals(header) ? "" : needed;
        header = needed;
        return fresh;
    }

    private String show(Forecast forecast) {
        if (style == Style.TABLE) {
            return headerIfNew(ForecastTable.header(forecast.firstTarget())) + ForecastTable.row(forecast);
        }
        csv = ForecastCsv.fitting(forecast, csv);
        return headerIfNew(csv.header()) + csv.rows(Issue.open(forecast));
    }
}
