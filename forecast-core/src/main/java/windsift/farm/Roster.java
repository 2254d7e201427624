package windsift.farm;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Settings;
import windsift.state.In;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.state.Storage.Section;

/** Every id that has reported to a farm. */
final class Roster {
    static final String NAME = "roster";

    private final Storage storage;

    private final String farmId;
    private final Settings settings;
    private final List<Member> byPlace = new ArrayList<>();
    private final Map<String, Member> byId = new TreeMap<>();
    private final Set<String> ended = new HashSet<>();

    Roster(String farmId, Settings settings, Storage storage) {
        this.storage = storage;
        this.farmId = farmId;
        this.settings = settings;
        byte[] stored = storage.get(Section.CURRENT, NAME);
        if (stored != null) {
            var in = new In(stored, NAME);
            in.list(in::text).forEach(this::open);
        }
    }

    String farmId() {
        return farmId;
    }

    /** The ids that the farm has at a step, whether or not they have reported, and its own if its grid meter has been heard of. */
    List<String> presentAt(long step) {
        List<String> members = settings.farmsAt(step).membersOf(farmId);
        Member grid = byId.get(farmId);
        return grid == null || grid.isGone() || grid.isDormant()
                ? members
                : Stream.concat(members.stream(), Stream.of(farmId)).toList();
    }

    /** Whether a member is itself a farm, and so has neither a model nor a history here. */
    boolean isFarm(String id) {
        return !id.equals(farmId) && settings.farms().farmIds().contains(id);
    }

    /** All that have reported, in the order of their ids. */
    Collection<Member> all() {
        return byId.values();
    }

    Member at(int place) {
        return byPlace.get(place);
    }

    @Nullable
    Member find(String id) {
        return byId.get(id);
    }

    Member admit(String id) {
        Member known = byId.get(id);
        if (known != null) {
            return known;
        }
        Member added = open(id);
        var out = new Out();
        storage.put(
                Section.CURRENT,
                NAME,
                out.list(byPlace, member -> out.text(member.id())).toBytes());
        return added;
    }

    void markEnded(String id) {
        ended.add(id);
    }

    boolean hasEnded(String id) {
        return ended.contains(id);
    }

    /** The earliest step at the front of any queue. */
    OptionalLong firstStep() {
        long first = Long.MAX_VALUE;
        for (Member member : byPlace) {
            Member.Waiting waiting = member.first();
            first = waiting == null ? first : Math.min(first, waiting.report().step());
        }
        return first == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(first);
    }

    /** Whether every member has reported a step or a later one. */
    boolean hasAllFor(long step) {
        for (String id : presentAt(step)) {
            Member member = byId.get(id);
            if ((member == null || !member.hasReported(step)) && !ended.contains(id)) {
                return false;
            }
        }
        return true;
    }

    /** A member whose next report is a stray; null if there is none. */
    @Nullable
    Member firstWithStray() {
        for (Member member : byPlace) {
            Member.Waiting first = member.first();
            if (first != null && first.isStray()) {
                return member;
            }
        }
        return null;
    }

    /** Removes all that it has stored. */
    void erase() {
        byPlace.forEach(Member::delete);
        byPlace.clear();
        byId.clear();
        storage.delete(Section.CURRENT, NAME);
    }

    private Member open(String id) {
        var member = new Member(storage, settings.step(), id, byPlace.size());
        byPlace.add(member);
        byId.put(id, member);
        return member;
    }
}
