package windsift.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import windsift.history.History;
import windsift.history.Track;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.step.StepLength;

/** Matches a file of farms to a history. */
final class HistoryFarms {
    private static final int MOST_LISTED = 10;

    private HistoryFarms() {}

    /** The farms with only the members that have readings. A note names those that are left out. */
    static FarmPlan within(History history, FarmPlan plan, Terminal terminal) {
        Set<String> ids = history.sensorIds();
        history.tracks().stream()
                .filter(track -> plan.farmIds().contains(track.sensorId()) && !track.isMeter())
                .findFirst()
                .ifPresent(track -> {
                    throw new UsageException(
                            "--farms: " + track.sensorId()
                                    + " names both a farm and a sensor with speeds. Only a grid meter's power may have a farm's id, so give the farm another.");
                });
        Farms farms = plan.last();
        Farms kept = farms.keeping(ids);
        note(
                "farms",
                farms.ids().stream().filter(id -> !kept.ids().contains(id)).toList(),
                terminal);
        note(
                "members",
                kept.ids().stream()
                        .flatMap(id -> farms.membersOf(id).stream())
                        .filter(id -> !ids.contains(id) && !kept.isFarm(id))
                        .toList(),
                terminal);
        kept.ids().stream()
                .limit(MOST_LISTED)
                .forEach(id -> terminal.note("The farm " + id + " has "
                        + kept.membersOf(id).size() + (kept.membersOf(id).size() == 1 ? " member." : " members.")));
        return plan.map(edition -> edition.keeping(ids));
    }

    /** A farm's members meet step by step, and so do a portfolio's. */
    static void requireCommonSteps(History history, FarmPlan farms, Configuration configuration) {
        Map<String, StepLength> stepByFarm = new HashMap<>();
        for (Track track : history.tracks()) {
            farms.ever(edition -> edition.farmOfReadings(track.sensorId()).stream()
                            .flatMap(farm -> Stream.concat(Stream.of(farm), edition.above(farm).stream()))
                            .toList())
                    .forEach(farm -> {
                        StepLength own = configuration.settingsFor(track).step();
                        StepLength first = stepByFarm.computeIfAbsent(farm, absent -> own);
                        if (!first.equals(own)) {
                            throw new UsageException("The members of " + farm + " have steps of " + first + " and "
                                    + own + ", and a farm has one. Choose with --step, as in 1h or 1d@UTC.");
                        }
                    });
        }
    }

    private static void note(String what, List<String> skipped, Terminal terminal) {
        if (!skipped.isEmpty()) {
            terminal.note("Skipped the " + what + " without readings: "
                    + String.join(", ", skipped.subList(0, Math.min(MOST_LISTED, skipped.size())))
                    + (skipped.size() > MOST_LISTED ? " and " + (skipped.size() - MOST_LISTED) + " more." : "."));
        }
    }
}
