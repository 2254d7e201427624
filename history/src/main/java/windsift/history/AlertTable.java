package windsift.history;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import windsift.alert.Rule;
import windsift.alert.Rules;

/** Reads a table of alert rules. It may be saved in any way that a history may. */
public final class AlertTable {
    /** In the order of {@link Rule#COLUMNS}. */
    private static final List<String> HEADINGS = List.of(
            "rule(name)?|name",
            "(sensor|turbine|meter|farm|plant|asset|unique)(id|name)?|id",
            "target",
            "event",
            "value",
            "within|window",
            "probability");

    private AlertTable() {}

    /** The check throws an {@link IllegalArgumentException} for a rule that cannot be served, which is then refused with its line. */
    public static Rules read(Path file, Consumer<Rule> check) {
        return SmallTable.read(
                file,
                String.join(", ", Rule.COLUMNS),
                columns -> HEADINGS.stream()
                        .allMatch(words -> SmallTable.named(words, columns).isPresent()),
                table -> rulesIn(table, check));
    }

    private static Rules rulesIn(SmallTable table, Consumer<Rule> check) {
        List<Column> columns = HEADINGS.stream()
                .map(words -> SmallTable.named(words, table.columns()).orElseThrow())
                .toList();
        Map<List<String>, Rule> rules = new LinkedHashMap<>();
        for (SmallTable.Row row : table.rows()) {
            try {
                Rule rule = Rule.parse(columns.stream()
                        .map(column -> Cells.id(column.cellIn(row.cells())))
                        .toList());
                if (!rule.equals(rules.computeIfAbsent(List.of(rule.name(), rule.id()), absent -> rule))) {
                    throw new IllegalArgumentException(
                            "the rule " + rule.name() + " is there twice for one id. Give each a name of its own");
                }
                if (rules.size() > Rules.MOST) {
                    throw new IllegalArgumentException("it is over the limit of " + Rules.MOST
                            + " rules. Leave sensor_id empty for a rule that all share");
                }
                check.accept(rule);
            } catch (IllegalArgumentException flaw) {
                throw row.fault(flaw.getMessage() + ".");
            }
        }
        return new Rules(List.copyOf(rules.values()));
    }
}
