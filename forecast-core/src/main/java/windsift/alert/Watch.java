package windsift.alert;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import windsift.forecast.Forecast;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.StepLength;

/** Follows all rules through one id's published forecasts. The stream and the backtest both drive this class. */
public final class Watch {
    private final String id;
    private final StepLength length;
    private final Map<String, RuleWatch> byName = new TreeMap<>();

    public Watch(String id, StepLength length) {
        this.id = id;
        this.length = length;
    }

    public static Watch read(String id, StepLength length, In in) {
        var watch = new Watch(id, length);
        in.list(() -> RuleWatch.read(in, length))
                .forEach(one -> watch.byName.put(one.rule().name(), one));
        return watch;
    }

    public Out write(Out out) {
        return out.list(byName.values(), one -> one.write(out));
    }

    public boolean isEmpty() {
        return byName.isEmpty();
    }

    /** Takes the next forecast, and returns how each rule stands. A rule for all ids passes over those that have never had its target. */
    public List<Alert> advance(Forecast forecast, Rules rules) {
        List<Alert> alerts = new ArrayList<>();
        for (Rule rule : rules.of(id)) {
            RuleWatch known = byName.get(rule.name());
            if (known != null || forecast.has(rule.target()) || !rule.id().isEmpty()) {
                RuleWatch watch = known == null
                        ? new RuleWatch(rule, length)
                        : known.rule().equals(rule) ? known : known.changedTo(rule);
                byName.put(rule.name(), watch);
                alerts.add(watch.advance(forecast));
            }
        }
        return alerts;
    }

    /** Makes all of them unknown until the next forecast. */
    public List<Alert> lose(String reason) {
        return byName.values().stream().map(one -> one.lose(id, reason)).toList();
    }

    /** Drops the rules that are no longer among some, and returns their last alerts. */
    public List<Alert> keepOnly(Rules rules, String reason) {
        Set<String> names = rules.of(id).stream().map(Rule::name).collect(Collectors.toSet());
        List<Alert> last = byName.values().stream()
                .filter(one -> !names.contains(one.rule().name()))
                .map(one -> one.lose(id, reason))
                .toList();
        byName.keySet().retainAll(names);
        return last;
    }
}
