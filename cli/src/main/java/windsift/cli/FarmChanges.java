package windsift.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import windsift.plant.Farms;

/** What differs between two editions of the farms, in words. */
final class FarmChanges {
    private FarmChanges() {}

    /** A line for each id that joins, moves or leaves, and for each capacity that changes. */
    static List<String> between(Farms before, Farms after) {
        Set<String> ids = new TreeSet<>();
        for (Farms farms : List.of(before, after)) {
            ids.addAll(farms.farmByMember().keySet());
            ids.addAll(farms.statedKw().keySet());
        }
        List<String> lines = new ArrayList<>();
        for (String id : ids) {
            String left = before.farmOf(id).orElse(null);
            String joined = after.farmOf(id).orElse(null);
            if (!Objects.equals(left, joined)) {
                lines.add(id
                        + (left == null
                                ? " joins " + joined
                                : joined == null ? " leaves " + left : " moves from " + left + " to " + joined));
            }
            Double was = before.statedKw().get(id);
            Double is = after.statedKw().get(id);
            if (!Objects.equals(was, is)) {
                lines.add((id.equals(Farms.EACH) ? "each turbine and meter without its own" : id) + " has "
                        + capacity(is) + ", and had " + capacity(was));
            }
        }
        return lines;
    }

    private static String capacity(@Nullable Double kilowatts) {
        return kilowatts == null ? "no capacity" : Capacities.text(kilowatts) + " kW";
    }
}
