package windsift.history;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.weather.Source;

/**
 * The columns in which a table gives a model's wind at one height: a speed, or a pair of components.
 *
 * @param first the speed, or else the eastward component u
 * @param northward the component v, or null for a speed
 */
record WindLevel(Column first, @Nullable Column northward) {
    private static final Pattern FORECAST =
            Pattern.compile("forecast(ed)?|fcst|predict(ed|ion)|\\b(pred|fc|nwp|est)\\b");
    private static final Pattern MEASURED = Pattern.compile("observ|\\bobs\\b|measur|actual|scada|error|\\bbias\\b");
    static final Pattern VARIABLE = Pattern.compile("(variable|var|param(eter)?|element|field|short) ?(name)?");
    /** A height without its "m", as in ws100 and 100u. A smaller number is more likely to count something. */
    private static final Pattern BARE_HEIGHT =
            Pattern.compile("(?:^|(?:ws|speed|spd|wind|wnd|grd|ff|\\b[uv]) ?)([1-9]\\d{1,2})(?:m|[uv]|si)?\\b");

    private static final Pattern NO_NAME = Pattern.compile(
            "\\b((wind|speed|windspeed|ws|spd|u)\\d*m?|\\d{2,3} ?[mu]?|m|s|km|h|kmh|kts?|knots|mph)\\b");

    /** The column as the tests for a history's headings should see it: they pass over whatever is called a forecast. */
    static Column plain(Column column) {
        return column.meaning(FORECAST.matcher(column.words())
                .replaceAll(" ")
                .replaceAll(" +", " ")
                .strip());
    }

    /** Whether a heading suggests a model's wind, which helps to find the table in a file. */
    static boolean isSuggestedBy(Column column) {
        return plain(column).isSpeed() || Components.mayBeEastward(column);
    }

    /** Chooses the level that the options name, or else all of a model's, each with what its heading says of its source. */
    static Map<WindLevel, Source> chooseAmong(
            List<Column> columns, TableLayout layout, WeatherOptions options, Consumer<String> remarks) {
        if (options.speedColumn() != null) {
            return sourcesOf(List.of(named(options.speedColumn(), columns, layout)));
        }
        List<WindLevel> all = levelsAmong(columns);
        if (all.isEmpty()) {
            throw HistoryException.noWindData(
                    "no column is named as a wind speed, and no two as its u and v components."
                            + " Choose with --weather-speed-column, by name or number, from " + Column.namesOf(columns)
                            + ".");
        }
        // Beside forecast_speed, a plain wind_speed is what was measured.
        List<WindLevel> best =
                preferring(all, level -> FORECAST.matcher(level.first.words()).find());
        boolean hasPlain = best.stream().anyMatch(level -> plain(level.first).hasPlainName());
        List<WindLevel> speeds =
                best.stream().filter(level -> level.northward == null).toList();
        List<WindLevel> chosen = best.stream()
                .filter(level -> !hasPlain || plain(level.first).hasPlainName() || !Double.isNaN(level.height()))
                .filter(level -> speeds.stream().noneMatch(speed -> level.equals(speed.componentsAmong(columns))))
                .toList();
        if (chosen.get(0).first.words().equals("value")) {
            requireOneVariable(columns, layout.rows());
        }
        List<WindLevel> others = all.stream()
                .filter(level ->
                        chosen.stream().noneMatch(it -> level.equals(it) || level.equals(it.componentsAmong(columns))))
                .toList();
        if (!others.isEmpty()) {
            remarks.accept("It also has " + listed(others) + "; choose with --weather-speed-column.");
        }
        return sourcesOf(chosen);
    }

    /** Where heights do not tell them apart, the rest of each heading is a model's name, as in wind_speed_100m_icon. */
    private static Map<WindLevel, Source> sourcesOf(List<WindLevel> levels) {
        boolean areNamed = levels.stream().map(WindLevel::height).distinct().count() < levels.size();
        Map<WindLevel, Source> sources = new LinkedHashMap<>();
        for (WindLevel level : levels) {
            String name = areNamed
                    ? NO_NAME.matcher(plain(level.first).words())
                            .replaceAll("")
                            .strip()
                            .replaceAll(" +", "_")
                    : "";
            try {
                sources.put(level, Source.of(name, level.height()));
            } catch (IllegalArgumentException flaw) {
                throw new HistoryException(
                        "cannot use " + level + ": " + flaw.getMessage() + ". Choose with --weather-speed-column.");
            }
        }
        if (Set.copyOf(sources.values()).size() < levels.size()) {
            throw new HistoryException(
                    "has several winds: " + listed(levels) + ". Choose with --weather-speed-column.");
        }
        return sources;
    }

    /** A column called value may hold temperatures and directions among the speeds. */
    private static void requireOneVariable(List<Column> columns, List<List<String>> rows) {
        for (Column column : columns) {
            if (VARIABLE.matcher(column.words()).matches()
                    && rows.stream().map(column::cellIn).distinct().count() > 1) {
                throw new HistoryException("has a row for each " + column
                        + ". Give each a column of its own, or keep only the rows of the wind speed.");
            }
        }
    }

    /** Null for a speed. */
    @Nullable
    Components asComponents() {
        return northward == null ? null : new Components(first, northward);
    }

    /** This level if it is a pair of components, or else the only such pair at its height, or null. */
    @Nullable
    WindLevel componentsAmong(List<Column> columns) {
        List<WindLevel> pairs = pairsAmong(columns).stream()
                .filter(pair -> Double.compare(pair.height(), height()) == 0)
                .toList();
        return northward != null ? this : pairs.size() == 1 ? pairs.get(0) : null;
    }

    List<Column> columns() {
        return northward == null ? List.of(first) : List.of(first, northward);
    }

    /** The height in metres that its heading gives, or NaN. */
    private double height() {
        Matcher bare = BARE_HEIGHT.matcher(plain(first).words());
        return Double.isNaN(first.height()) && bare.find() ? Double.parseDouble(bare.group(1)) : first.height();
    }

    private static WindLevel named(String names, List<Column> columns, TableLayout layout) {
        List<Column> named = TableLayout.columnsNamed(layout.columns(), names);
        if (named.size() == 2) {
            boolean swapped = pairsAmong(named).stream().anyMatch(pair -> pair.first.equals(named.get(1)));
            return swapped ? new WindLevel(named.get(1), named.get(0)) : new WindLevel(named.get(0), named.get(1));
        }
        Column column = WindColumns.requiredColumn(layout, names, "--weather-speed-column");
        return pairsAmong(columns).stream()
                .filter(pair -> column.isAmong(pair.columns()))
                .findFirst()
                .orElse(new WindLevel(column, null));
    }

    private static List<WindLevel> levelsAmong(List<Column> all) {
        List<Column> columns = all.stream()
                .filter(column -> !MEASURED.matcher(column.words()).find())
                .toList();
        List<WindLevel> pairs = pairsAmong(columns);
        // Half of a pair is not a speed, whether or not the other half is there.
        List<Column> others =
                columns.stream().filter(column -> !Components.mayBeHalf(column)).toList();
        List<Column> speeds = others.stream()
                .filter(column -> plain(column).isSpeed() || column.words().matches("si\\d+|\\d+si"))
                .toList();
        if (speeds.isEmpty() && pairs.isEmpty()) {
            speeds =
                    others.stream().filter(column -> plain(column).mayBeSpeed()).toList();
        }
        return Stream.concat(speeds.stream().map(speed -> new WindLevel(speed, null)), pairs.stream())
                .toList();
    }

    private static List<WindLevel> pairsAmong(List<Column> columns) {
        return Components.among(columns).stream()
                .map(pair -> new WindLevel(pair.eastward(), pair.northward()))
                .toList();
    }

    /** Those that pass the test, or all if none does. */
    private static List<WindLevel> preferring(List<WindLevel> levels, Predicate<WindLevel> test) {
        return levels.stream().anyMatch(test) ? levels.stream().filter(test).toList() : levels;
    }

    private static String listed(List<WindLevel> levels) {
        return RunIds.listed(levels.stream().map(WindLevel::toString).toList());
    }

    @Override
    public String toString() {
        return northward == null ? first.toString() : first + " with " + northward;
    }
}
