package windsift.history;

import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.wire.SensorIds;

/** Reads a table of {@code farm_id,sensor_id[,capacity_kw][,from]}. A row with a time replaces the earlier ones of its id from then on. It may be saved in any way that a history may, and further columns are ignored. */
public final class FarmTable {
    private static final int MOST_EDITIONS = 100;

    private static final String NUMBER = "(id|name|no|nr|number|code)*";
    /** The surer headings come first. A site is the farm only where no other column is. */
    private static final List<Pattern> FARM = Stream.of(
                    "(wind)?(farm|park|plant)", "site|project|group|cluster|standort")
            .map(FarmTable::heading)
            .toList();

    private static final List<Pattern> MEMBER = Stream.of(
                    "sensor|member|(wind)?turb(ine)?|wtg|wea|anlage|station|mast|meter|unique",
                    "site|asset|device|unit|anemometer|id|name")
            .map(FarmTable::heading)
            .toList();

    private static final String CAPACITY =
            "(installed|rated|nominal)?capacity([kmg]?w)?|(rated|nominal|installed)power([kmg]?w)?|nennleistung([kmg]?w)?";

    /** What a file says of an id. The farm is empty for none, and the capacity NaN. */
    private record Entry(String farm, double capacityKw) {}

    private FarmTable() {}

    /** The farms and capacities in a file, which has at least one row. */
    public static FarmPlan read(Path file) {
        return SmallTable.read(
                file, "farm_id and sensor_id", columns -> memberAmong(columns).isPresent(), FarmTable::farmsIn);
    }

    private static Pattern heading(String words) {
        return Pattern.compile("(" + words + ")" + NUMBER);
    }

    /** Empty also if no column is the farm's. */
    private static Optional<Column> memberAmong(List<Column> columns) {
        return named(FARM, columns)
                .flatMap(farm -> named(
                        MEMBER,
                        columns.stream().filter(column -> !column.equals(farm)).toList()));
    }

    /** A heading that ends in "id" is preferred to one that gives a name. */
    private static Optional<Column> named(List<Pattern> headings, List<Column> columns) {
        return headings.stream()
                .flatMap(heading -> columns.stream()
                        .filter(column ->
                                heading.matcher(column.words().replace(" ", "")).matches())
                        .max(Comparator.comparing(column -> column.words().endsWith("id")))
                        .stream())
                .findFirst();
    }

    private static FarmPlan farmsIn(SmallTable table) {
        if (table.rows().isEmpty()) {
            throw new HistoryException("has no farm below its header.");
        }
        Optional<Column> from = SmallTable.named("from", table.columns());

        NavigableMap<Instant, List<SmallTable.Row>> rowsByTime = table.rows().stream()
                .collect(Collectors.groupingBy(
                        row -> from.filter(column -> !column.cellIn(row.cells()).isBlank())
                                .map(column -> TableTimes.statedIn(row, column))
                                .orElse(FarmPlan.ALWAYS),
                        TreeMap::new,
                        Collectors.toList()));
        if (rowsByTime.size() > MOST_EDITIONS) {
            throw new HistoryException("has over " + MOST_EDITIONS + " times in its column 'from', which is the most.");
        }
        ToDoubleFunction<SmallTable.Row> capacity = SmallTable.named(CAPACITY, table.columns())
                .map(table::kilowattsIn)
                .orElse(row -> Double.NaN);
        Map<String, Entry> entries = new HashMap<>();
        FarmPlan plan = FarmPlan.NONE;
        for (var edition : rowsByTime.entrySet()) {
            entries.putAll(entriesIn(edition.getValue(), table.columns(), capacity));
            plan = plan.until(edition.getKey(), FarmPlan.of(farmsOf(entries)));
        }
        return plan;
    }

    private static Map<String, Entry> entriesIn(
            List<SmallTable.Row> rows, List<Column> columns, ToDoubleFunction<SmallTable.Row> capacity) {
        Column farmColumn = named(FARM, columns).orElseThrow();
        Column memberColumn = memberAmong(columns).orElseThrow();
        Map<String, Entry> entries = new HashMap<>();
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (SmallTable.Row row : rows) {
            String member = idIn(row, memberColumn, "sensor_id");
            var entry = new Entry(
                    farmColumn.cellIn(row.cells()).isBlank() ? "" : idIn(row, farmColumn, "farm_id"),
                    capacity.applyAsDouble(row));
            String spelling = spellings.computeIfAbsent(
                    Normalizer.normalize(entry.farm(), Normalizer.Form.NFKC), plain -> entry.farm());
            if (!spelling.equals(entry.farm())) {
                throw row.fault("the farm " + entry.farm() + " is spelled " + spelling + " above. Use one spelling.");
            }
            if (entry.capacityKw() <= 0) {
                throw row.fault("the capacity of " + member + " is not above 0. Leave it empty if it is unknown.");
            }
            Entry earlier = entries.getOrDefault(member, entry);
            if (!earlier.farm().isEmpty()
                    && !entry.farm().isEmpty()
                    && !earlier.farm().equals(entry.farm())) {
                throw row.fault(member + " is already in the farm " + earlier.farm() + ", and can be in only one.");
            }
            if (Math.abs(earlier.capacityKw() - entry.capacityKw()) > 0) {
                throw row.fault(member + " already has another capacity.");
            }
            entries.put(
                    member,
                    new Entry(
                            entry.farm().isEmpty() ? earlier.farm() : entry.farm(),
                            Double.isNaN(entry.capacityKw()) ? earlier.capacityKw() : entry.capacityKw()));
        }
        return entries;
    }

    private static Farms farmsOf(Map<String, Entry> entries) {
        Map<String, String> farms = new HashMap<>();
        Map<String, Double> capacities = new HashMap<>();
        entries.forEach((id, entry) -> {
            farms.put(id, entry.farm());
            capacities.put(id, entry.capacityKw());
        });
        farms.values().removeIf(String::isEmpty);
        capacities.values().removeIf(kilowatts -> kilowatts.isNaN());
        try {
            return new Farms(farms, capacities);
        } catch (IllegalArgumentException e) {
            throw new HistoryException(String.valueOf(e.getMessage()));
        }
    }

    static String idIn(SmallTable.Row row, Column column, String name) {
        String id = Cells.id(column.cellIn(row.cells()));
        SensorIds.flawIn(id).ifPresent(flaw -> {
            throw row.fault("its " + name + " " + flaw + ".");
        });
        return id;
    }
}
