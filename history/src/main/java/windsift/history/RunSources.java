package windsift.history;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.weather.Source;

/** Tells which source and height each row of a table of runs is from. */
final class RunSources {
    private static final Pattern SOURCE = Pattern.compile(
            "((weather|nwp|data|ensemble|ens|grid) ?)?(source|modell?|provider|vendor|member|ensemble|nwp|quelle)( ?(id|name|no|number))?|grid ?point( ?id)?");
    private static final Pattern HEIGHT = Pattern.compile("(height|level|altitude)( ?(above ?ground|agl))?( m)?");
    private static final Pattern METRES = Pattern.compile(" ?m$");

    private final String fileName;
    private final List<Column> ofSource;
    private final @Nullable Column ofHeight;

    /**
     * Finds them among the columns that have no other use.
     *
     * @param fileName what the user has called the file's source; empty if nothing
     */
    RunSources(String fileName, List<Column> columns, TableLayout layout, WeatherOptions options) {
        this.fileName = fileName;
        String wanted = options.sourceColumn();
        ofSource = wanted == null
                ? headed(SOURCE, columns).toList()
                : wanted.equals("none")
                        ? List.of()
                        : List.of(WindColumns.requiredColumn(layout, wanted, "--weather-source-column"));
        ofHeight = headed(HEIGHT, columns).findFirst().orElse(null);
    }

    private static Stream<Column> headed(Pattern words, List<Column> columns) {
        return columns.stream().filter(column -> words.matcher(column.words()).matches());
    }

    List<Column> columns() {
        return Stream.concat(ofSource.stream(), Stream.ofNullable(ofHeight)).toList();
    }

    /** That of a row's wind, given what the wind's own heading says. */
    Source of(List<String> row, Source byHeading) throws BrokenRow {
        String name = Stream.of(
                        Stream.of(fileName),
                        ofSource.stream().map(column -> Cells.id(column.cellIn(row))),
                        Stream.of(byHeading.name()))
                .flatMap(parts -> parts)
                .filter(part -> !part.isBlank())
                .collect(Collectors.joining("/"));
        double height = ofHeight == null || byHeading.heightMetres() > 0
                ? byHeading.heightMetres()
                : Cells.number(METRES.matcher(ofHeight.cellIn(row)).replaceFirst(""));
        try {
            return Source.of(name, height);
        } catch (IllegalArgumentException flaw) {
            throw new BrokenRow(String.valueOf(flaw.getMessage()));
        }
    }

    /** For the user to check; empty if no column tells. */
    String description() {
        return (ofSource.isEmpty() ? "" : "; source from " + Column.namesOf(ofSource))
                + (ofHeight == null ? "" : "; height from " + ofHeight);
    }
}
