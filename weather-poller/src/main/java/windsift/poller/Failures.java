package windsift.poller;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import windsift.history.Site;

/** The sites that have got no run in one pass, by the reason. */
final class Failures {
    private static final int MOST_NAMED_SITES = 5;

    private final Map<List<String>, List<String>> idsByCause = new LinkedHashMap<>();

    void add(WeatherModel model, List<Site> sites, String reason) {
        sites.forEach(site -> idsByCause
                .computeIfAbsent(List.of(model.source(), reason), any -> new ArrayList<>())
                .add(site.sensorId()));
    }

    int count() {
        return idsByCause.values().stream().mapToInt(List::size).sum();
    }

    void report(Consumer<String> warnings) {
        idsByCause.forEach((cause, ids) -> {
            int named = Math.min(ids.size(), MOST_NAMED_SITES);
            warnings.accept("No run for " + String.join(", ", ids.subList(0, named))
                    + (named < ids.size() ? " and " + (ids.size() - named) + " more" : "") + ": " + cause.get(1) + " ("
                    + cause.get(0) + ").");
        });
    }
}
