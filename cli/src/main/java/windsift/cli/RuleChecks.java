package windsift.cli;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import windsift.alert.Rule;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.Track;
import windsift.plant.FarmPlan;
import windsift.step.StepLength;
import windsift.targets.Target;

/** Refuses the alert rules that could never be judged. */
final class RuleChecks {
    private RuleChecks() {}

    /** For a history, of which all is known. */
    static Consumer<Rule> forHistory(History history, FarmPlan farms, Configuration configuration) {
        return rule -> {
            boolean isOfFarm = farms.farmIds().contains(rule.id());
            List<Track> tracks = history.tracks().stream()
                    .filter(track -> rule.id().isEmpty()
                            || track.sensorId().equals(rule.id())
                            || farms.ever(edition -> edition.above(track.sensorId()))
                                    .contains(rule.id()))
                    .toList();
            if (tracks.isEmpty()) {
                throw unknownId(rule);
            }
            List<Track> able = tracks.stream()
                    .filter(track -> has(track, rule.target(), configuration.settings()))
                    .toList();
            if (able.isEmpty() || (isOfFarm && rule.target() != Target.POWER)) {
                throw lackOfTarget(rule);
            }
            able.stream()
                    .map(configuration::settingsFor)
                    .forEach(settings -> rule.requireServedBy(settings.step(), settings.horizon()));
            if (rule.value().isShare()
                    && !farms.last().statedKw().containsKey(rule.id())
                    && able.stream().allMatch(track -> Double.isNaN(farms.last().capacityOf(track.sensorId())))) {
                throw new IllegalArgumentException(
                        "its value is a share of a capacity that is not stated. Give --capacity, or the value in kW");
            }
        };
    }

    /** For a forecaster, whose ids are known as far as a test says. */
    static Consumer<Rule> forStream(StepLength step, int horizon, FarmPlan farms, Predicate<String> isKnown) {
        return rule -> {
            rule.requireServedBy(step, horizon);
            boolean isOfFarm = farms.farmIds().contains(rule.id());
            if (isOfFarm && rule.target() != Target.POWER) {
                throw lackOfTarget(rule);
            }
            if (!rule.id().isEmpty() && !isOfFarm && !isKnown.test(rule.id())) {
                throw unknownId(rule);
            }
        };
    }

    private static boolean has(Track track, Target target, Settings settings) {
        return switch (target) {
            case SPEED -> !track.isMeter();
            case GUST -> track.hasGusts();
            case POWER -> track.hasPower() || settings.powerCurveOf(track.sensorId()) != null;
        };
    }

    private static IllegalArgumentException unknownId(Rule rule) {
        return new IllegalArgumentException("no sensor, meter or farm is called " + rule.id()
                + ". For a rule that all share, leave sensor_id empty");
    }

    private static IllegalArgumentException lackOfTarget(Rule rule) {
        return new IllegalArgumentException((rule.id().isEmpty() ? "no id has a " : rule.id() + " has no ")
                + "forecast of " + rule.target().name().toLowerCase(Locale.ROOT));
    }
}
