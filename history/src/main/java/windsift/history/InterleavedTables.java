package windsift.history;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Groups tables of one site's runs by source. Tables of one source follow each other, fill each other's gaps or repeat each other's runs. Those of
 * two sources disagree about a run, or take turns.
 */
final class InterleavedTables {
    /** Some tables, with the times of issue in them. */
    private record Group(Set<Integer> tables, NavigableSet<Long> issues) {}

    private InterleavedTables() {}

    /** The numbers of each source's tables. Where a table fits several, it goes to the one whose first table has the most alike name. */
    static List<Set<Integer>> groupsIn(Iterator<RunRow> sorted, List<String> names) {
        Map<Integer, NavigableSet<Long>> issues = new TreeMap<>();
        Map<Integer, Set<Integer>> disagreeing = new HashMap<>();
        List<RunRow> ofOneValue = new ArrayList<>();
        sorted.forEachRemaining(row -> {
            if (!Double.isNaN(row.speed())) {
                issues.computeIfAbsent(row.table(), absent -> new TreeSet<>()).add(row.issuedMillis());
                ofOneValue.removeIf(other -> RunRow.ORDER.compare(other, row) != 0 || other.table() == row.table());
                ofOneValue.stream()
                        .filter(other -> other.speed() != row.speed())
                        .forEach(other -> disagreeing
                                .computeIfAbsent(row.table(), absent -> new HashSet<>())
                                .add(other.table()));
                ofOneValue.add(row);
            }
        });
        List<Group> groups = new ArrayList<>();
        issues.forEach((table, own) -> groups.stream()
                .filter(group -> Collections.disjoint(group.tables(), disagreeing.getOrDefault(table, Set.of()))
                        && !takeTurns(own, group.issues()))
                .max(Comparator.comparingInt(group -> sharedStart(
                        names.get(table), names.get(group.tables().iterator().next()))))
                .ifPresentOrElse(
                        group -> {
                            group.tables().add(table);
                            group.issues().addAll(own);
                        },
                        () -> groups.add(new Group(new TreeSet<>(Set.of(table)), own))));
        return groups.stream().map(Group::tables).toList();
    }

    /** Whether the others have runs of their own in more than one of a table's gaps. */
    private static boolean takeTurns(NavigableSet<Long> own, NavigableSet<Long> others) {
        return own.headSet(own.last()).stream()
                        .filter(issued -> !others.contains(issued)
                                && !others.subSet(issued, false, requireNonNull(own.higher(issued)), false)
                                        .isEmpty())
                        .count()
                > 1;
    }

    private static int sharedStart(String first, String second) {
        int at = Arrays.mismatch(first.toCharArray(), second.toCharArray());
        return at < 0 ? first.length() : at;
    }
}
