package windsift.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.output.ForecastTable;

/** How a log entry is written. No message can pass for an entry of its own, whatever a sensor's id or a record holds. */
enum LogFormat {
    TEXT,
    JSON;

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    /** An entry without the end of its last line. */
    String entry(Instant time, String level, String logger, String message, @Nullable String stackTrace) {
        if (this == JSON) {
            ObjectNode entry = JsonNodeFactory.instance
                    .objectNode()
                    .put("time", TIME.format(time))
                    .put("level", level)
                    .put("logger", logger)
                    .put("message", message);
            return (stackTrace == null ? entry : entry.put("stack_trace", stackTrace)).toString();
        }
        String source = logger.startsWith("windsift") ? "" : logger.substring(logger.lastIndexOf('.') + 1) + ": ";
        String line = String.format(
                Locale.ROOT,
                "%s %-5s %s%s",
                TIME.format(time),
                level,
                source,
                ForecastTable.printable(message.replaceAll("\\s*\\R\\s*", " ")));
        return stackTrace == null
                ? line
                : stackTrace
                        .lines()
                        .map(part -> "\t" + ForecastTable.printable(part.strip()))
                        .collect(Collectors.joining("\n", line + "\n", ""));
    }
}
