package windsift.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.history.ReadOptions.DateOrder;
import windsift.step.Unit;
import windsift.step.Zones;

/** How to read history files. */
final class HistoryFlags {
    @Option(
            names = "--speed-column",
            paramLabel = "NAME",
            order = 300,
            description = "A name or number. Several, or all, make a sensor each; none makes a meter.")
    List<String> speedColumns = List.of();

    @Option(names = "--direction-column", paramLabel = "NAME", order = 301, description = "A name or number, or none.")
    @Nullable
    String directionColumn;

    @Option(
            names = "--gust-column",
            paramLabel = "NAME",
            order = 301,
            description = "A name or number, or none (default: wind_gust).")
    @Nullable
    String gustColumn;

    @Option(
            names = "--power-column",
            paramLabel = "NAME",
            order = 301,
            description = "A name or number, or none (default: power_kw).")
    @Nullable
    String powerColumn;

    @Option(
            names = "--time-column",
            paramLabel = "NAME",
            order = 302,
            description = "A name or number, or several as in Year,DOY,HHMM.")
    @Nullable
    String timeColumn;

    @Option(names = "--sensor-column", paramLabel = "NAME", order = 303, description = "A name or number, or none.")
    @Nullable
    String sensorColumn;

    @Option(
            names = "--sensor",
            paramLabel = "ID",
            order = 304,
            description = "The sensor's id, for files that belong together (default: each file's name).")
    @Nullable
    String sensor;

    @Option(names = "--only", paramLabel = "ID", order = 305, description = "Keep only this sensor. May be repeated.")
    Set<String> only = Set.of();

    @Option(
            names = "--unit",
            paramLabel = "UNIT",
            order = 306,
            description = "m/s, knots, mph, km/h or tenths (of m/s).")
    @Nullable
    String unit;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            order = 307,
            description = "Of times that state none: Europe/Berlin, -05:00, UTC+1.")
    @Nullable
    String zone;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            order = 308,
            description = "dmy, mdy or ymd, for dates such as 09/01/2016.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--year",
            paramLabel = "YEAR",
            order = 308,
            description = "Of the first row, for dates that have none.")
    @Nullable
    Integer year;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 308,
            description = "Such as windows-1251, GBK or Shift_JIS (default: detected).")
    @Nullable
    String encoding;

    @Option(
            names = "--direction-language",
            paramLabel = "CODE",
            order = 308,
            description = "Of letters such as NO: de, nl, sv, es, fr, it, pt or cs (default: detected).")
    @Nullable
    String directionLanguage;

    @Option(
            names = "--keep-first",
            order = 309,
            description = "Keep the first of the rows for one time, however many others there are.")
    boolean keepFirst;

    @Option(names = "--strict", order = 309, description = "Stop at a broken row, instead of skipping it.")
    boolean strict;

    History read(List<Path> files, Terminal terminal) throws IOException {
        return read(files, terminal, false);
    }

    ReadOptions options(boolean anySign) {
        return new ReadOptions(
                speedColumns,
                directionColumn,
                timeColumn,
                sensorColumn,
                sensor,
                only,
                unit("--unit", unit),
                zone("--zone", zone),
                dateOrder,
                strict,
                anySign,
                gustColumn,
                powerColumn,
                new ReadOptions.Hints(
                        encoding("--encoding", encoding), year("--year", year), directionLanguage, keepFirst));
    }

    History read(List<Path> files, Terminal terminal, boolean anySign) throws IOException {
        ReadOptions options = options(anySign);
        var history = new History(files, options, terminal::note, progressOn(terminal));
        String steps = history.tracks().stream()
                .sorted(Comparator.comparing(track -> track.spacing().orElse(Duration.ZERO)))
                .flatMap(track -> track.step().stream())
                .distinct()
                .collect(Collectors.joining(" and "));
        terminal.note(String.format(
                Locale.ROOT,
                "%,d readings of %,d %s%s.",
                history.size(),
                history.tracks().size(),
                history.tracks().size() == 1 ? "sensor" : "sensors",
                steps.isEmpty() ? "" : ", at a step of " + steps));
        return history;
    }

    static LongConsumer progressOn(Terminal terminal) {
        return line -> {
            terminal.throwIfStopped();
            terminal.status(() -> String.format(Locale.ROOT, "Reading line %,d", line));
        };
    }

    static @Nullable Unit unit(String flag, @Nullable String unit) {
        return unit == null
                ? null
                : Unit.mentionedIn(unit)
                        .orElseThrow(() -> new UsageException(
                                flag + ": '" + unit + "' is not one of m/s, knots, mph, km/h and tenths."));
    }

    static @Nullable ZoneId zone(String flag, @Nullable String given) {
        return given == null ? null : UsageException.checking(flag + ": ", () -> Zones.parse(given));
    }

    static @Nullable Charset encoding(String flag, @Nullable String name) {
        try {
            // Java's own cp949 is IBM's variant, and not the one that Windows writes.
            return name == null ? null : Charset.forName(name.equalsIgnoreCase("cp949") ? "x-windows-949" : name);
        } catch (IllegalArgumentException e) {
            throw new UsageException(flag + ": '" + name
                    + "' is not an encoding. Write it like UTF-8, windows-1251, GBK, Shift_JIS or CP949.");
        }
    }

    static @Nullable Integer year(String flag, @Nullable Integer year) {
        if (year != null && (year < 1700 || year > 2200)) {
            throw new UsageException(flag + ": " + year + " is not a year from 1700 to 2200.");
        }
        return year;
    }
}
