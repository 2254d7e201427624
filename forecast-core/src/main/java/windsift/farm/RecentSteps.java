package windsift.farm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** What the members contributed to a farm's latest steps, in which a member that comes late still finds its neighbours. */
final class RecentSteps {
    /** How many steps are kept. */
    static final int ROUNDS = 16;

    /** One step's contributions so far, by member in the order of their ids. */
    record Gathering(long round, SortedMap<String, Contribution> byMember) {}

    private final Map<Long, Gathering> byStep = new HashMap<>();
    private long round;
    private long latestStep;

    /** The latest round. */
    long round() {
        return round;
    }

    /** The step of the latest batch. */
    long step() {
        return latestStep;
    }

    /** The round in which a step's reports count: its own if it is still kept, and otherwise a new one. */
    long roundFor(long step) {
        return byStep.containsKey(step) ? round : round + 1;
    }

    /** Adds the contributions of a batch, and returns all of their step. */
    SortedMap<String, Contribution> add(long step, long batchRound, List<Contribution> contributions) {
        boolean opensStep = batchRound != round;
        round = batchRound;
        latestStep = step;
        byStep.values().removeIf(gathering -> gathering.round() <= round - ROUNDS);
        Gathering gathering = byStep.get(step);
        if (opensStep || gathering == null) {
            gathering = new Gathering(round, new TreeMap<>());
            byStep.put(step, gathering);
        }
        for (Contribution contribution : contributions) {
            gathering.byMember().put(contribution.memberId(), contribution);
        }
        return gathering.byMember();
    }
}
