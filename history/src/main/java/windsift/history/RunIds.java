package windsift.history;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.plant.Farms;
import windsift.wire.SensorIds;

/** Matches the ids in files of weather runs to those that have readings. */
final class RunIds {
    private static final int MOST_LISTED = 10;
    private static final Pattern PLACE = Pattern.compile(
            "((wind ?)?(farm|park)|site|location|loc|plant|point|standort)( ?(id|name|no|nr|code))?|zone ?id");
    private static final Pattern POSSIBLE_PLACE = Pattern.compile("id|name");
    private static final Pattern WEATHER_AFFIX =
            Pattern.compile("(?i)^(weather|runs?|forecasts?|nwp)[-_. ]|[-_. ](weather|runs?|forecasts?|nwp)$");

    private final Set<String> sensorIds;
    private final Farms farms;

    /** A farm has readings if its members do. */
    private final Set<String> withReadings;

    private final Set<String> skipped = new TreeSet<>();
    private boolean anyNamedAfterId;

    /** The name of a table that was given the only id with readings, though it is not named after it. */
    private @Nullable String otherStem;

    RunIds(Set<String> sensorIds, Farms farms) {
        this.sensorIds = sensorIds;
        this.farms = farms;
        withReadings = new HashSet<>(sensorIds);
        withReadings.addAll(farms.ids());
    }

    /**
     * Chooses the column of ids among those with no other use, or null for none. The best is one that holds an id with
     * readings. A column of text that does so is taken whatever its name.
     */
    @Nullable
    Column columnAmong(List<Column> columns, List<List<String>> rows) {
        Predicate<Column> matches = column -> cells(column, rows).anyMatch(withReadings::contains);
        Predicate<Column> isText = column -> cells(column, rows).allMatch(cell -> Double.isNaN(Cells.number(cell)));
        // A column called id may just number the rows, so its values must repeat for it to name sensors.
        Predicate<Column> isNamed =
                column -> SensorChoice.SENSOR.matcher(column.words()).matches()
                        || PLACE.matcher(column.words()).matches()
                        || (POSSIBLE_PLACE.matcher(column.words()).matches()
                                && 2 * cells(column, rows).distinct().count() <= rows.size());
        return columns.stream()
                .filter(column -> cells(column, rows).anyMatch(cell -> !cell.isEmpty()))
                .filter(isNamed.or(isText.and(matches)))
                .max(Comparator.comparing((Column column) -> column.words().equals("sensor id"))
                        .thenComparing(matches::test)
                        .thenComparing(isNamed::test))
                .orElse(null);
    }

    /** Whether a column of text holds an id with readings. */
    boolean areIn(Column column, List<List<String>> rows) {
        return cells(column, rows).anyMatch(cell -> withReadings.contains(cell) && Double.isNaN(Cells.number(cell)));
    }

    /** The id for a table that gives none: the one that the file is named after, or else the only sensor or farm with readings. */
    String forFileNamed(String stem) {
        Optional<String> named = Stream.of(stem, WEATHER_AFFIX.matcher(stem).replaceAll(""))
                .filter(withReadings::contains)
                .findFirst();
        List<String> sites = sensorIds.stream()
                .map(id -> farms.farmOf(id).orElse(id))
                .distinct()
                .toList();
        if (named.isEmpty() && sites.size() != 1) {
            throw HistoryException.noWindData("has no column of ids, and is not named after one of "
                    + listed(new TreeSet<>(withReadings))
                    + ". Add a column sensor_id, or give --weather-sensor or --weather-sensor-column.");
        }
        String id = named.orElseGet(() -> sites.get(0));
        anyNamedAfterId |= named.isPresent();
        otherStem = named.isPresent() ? otherStem : stem;
        if (anyNamedAfterId && otherStem != null) {
            throw new HistoryException("the tables named " + id + " and " + otherStem
                    + " have no column of ids, and may be for different sites. Give only those for " + id
                    + ", or add --weather-sensor " + id + " if all are.");
        }
        return id;
    }

    /** Whether the id has readings. If not, it is remembered for the notes. */
    boolean admit(String id) throws BrokenRow {
        if (withReadings.contains(id)) {
            return true;
        }
        Optional<String> flaw = SensorIds.flawIn(id);
        if (flaw.isPresent()) {
            throw new BrokenRow("its sensor id " + flaw.get());
        }
        if (skipped.add(id) && skipped.size() > RowSorter.MOST_SENSORS) {
            throw new HistoryException("is over the limit of " + RowSorter.MOST_SENSORS
                    + " ids. If that column names no sensors, add --weather-sensor-column none.");
        }
        return false;
    }

    HistoryException noneMatches(String place) {
        return new HistoryException(
                place + ": none of its ids has readings. The runs are for " + listed(skipped)
                        + ", and the readings for " + listed(new TreeSet<>(withReadings))
                        + ". Make the ids agree, add --farms if they are those of farms, or give the runs of one site to a sensor with --weather-sensor.");
    }

    void reportUnmatched(Set<String> withRuns, Consumer<String> notes) {
        if (!skipped.isEmpty()) {
            notes.accept("Skipped the weather runs of ids without readings: " + listed(skipped) + ".");
        }
        List<String> withoutRuns = sensorIds.stream()
                .filter(id -> !withRuns.contains(id)
                        && !withRuns.contains(farms.farmOf(id).orElse(id)))
                .sorted()
                .toList();
        if (!withoutRuns.isEmpty()) {
            notes.accept("No weather runs for " + listed(withoutRuns) + ".");
        }
    }

    /** The first few names, and how many more there are. */
    static String listed(Collection<String> names) {
        String more = names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "";
        return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", ", "", more));
    }

    private static Stream<String> cells(Column column, List<List<String>> rows) {
        return rows.stream().map(row -> Cells.id(column.cellIn(row)));
    }
}
