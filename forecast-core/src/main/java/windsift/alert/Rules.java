package windsift.alert;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All alert rules. One for an id takes the place of one for all that has the same name. */
public final class Rules {
    public static final int MOST = 1000;
    public static final Rules NONE = new Rules(List.of());

    private final List<Rule> all;
    private final Map<String, List<Rule>> byId;

    public Rules(List<Rule> all) {
        this.all = List.copyOf(all);
        byId = all.stream().collect(Collectors.groupingBy(Rule::id));
    }

    public List<Rule> all() {
        return all;
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** In the order of their names. */
    public List<Rule> of(String id) {
        Map<String, Rule> byName = new TreeMap<>();
        Stream.of("", id)
                .flatMap(key -> byId.getOrDefault(key, List.of()).stream())
                .forEach(rule -> byName.put(rule.name(), rule));
        return List.copyOf(byName.values());
    }

    public boolean cover(String id) {
        return byId.containsKey("") || byId.containsKey(id);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rules rules && rules.all.equals(all);
    }

    @Override
    public int hashCode() {
        return all.hashCode();
    }
}
