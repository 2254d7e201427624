package windsift.history;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.farm.Farms;
import windsift.wire.SensorIds;

/** Reads a table of {@code farm_id,sensor_id}. It may be saved in any way that a history may, and further columns are ignored. */
public final class FarmTable {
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

    private FarmTable() {}

    /** The farms in a file, which has at least one. */
    public static Farms read(Path file) {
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

    private static Farms farmsIn(SmallTable table) {
        Column farmColumn = named(FARM, table.columns()).orElseThrow();
        Column memberColumn = memberAmong(table.columns()).orElseThrow();
        Map<String, String> farms = new HashMap<>();
        for (SmallTable.Row row : table.rows()) {
            String farm = idIn(row, farmColumn, "farm_id");
            String member = idIn(row, memberColumn, "sensor_id");
            String earlier = farms.putIfAbsent(member, farm);
            if (earlier != null && !earlier.equals(farm)) {
                throw row.fault(member + " is already in the farm " + earlier + ", and can be in only one.");
            }
        }
        if (farms.isEmpty()) {
            throw new HistoryException("has no farm below its header.");
        }
        try {
            return new Farms(farms);
        } catch (IllegalArgumentException e) {
            throw new HistoryException(String.valueOf(e.getMessage()));
        }
    }

    private static String idIn(SmallTable.Row row, Column column, String name) {
        String id = Cells.id(column.cellIn(row.cells()));
        SensorIds.flawIn(id).ifPresent(flaw -> {
            throw row.fault("its " + name + " " + flaw + ".");
        });
        return id;
    }
}
