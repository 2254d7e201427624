package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import windsift.forecast.Settings;
import windsift.plant.Farms;
import windsift.schedule.Call;
import windsift.schedule.Schedule;
import windsift.schedule.ScheduleCodec;
import windsift.state.In;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.state.Storage.Section;

/**
 * Collects the members' schedules for each gate, and their latest outlooks. A gate is served between the steps that it lies between, so its sum does not
 * depend on the order in which they came. All changes are written to the storage at once.
 */
final class FarmSchedules {
    private static final String NAME = "schedules";
    private static final String OUTLOOK = "outlook";

    /** So many served gates are remembered, to know a member's schedule for late. Any that is older than all of them is too. */
    private static final int MOST_SERVED = 2048;

    /** A member's outlook no longer counts once another's is this much newer. */
    private static final Duration OUTLOOK_LIFE = Duration.ofHours(12);

    /**
     * A gate that waits for members.
     *
     * @param cameMillis when the last schedule for it came, by the wall clock
     * @param cutoffs by the members that have given theirs, the newest step that it used
     */
    private record Open(Call call, long cameMillis, Map<String, Long> cutoffs) {}

    private final Roster roster;
    private final Settings settings;
    private final Storage storage;
    private final FarmListener listener;
    private final NavigableMap<Instant, Open> open = new TreeMap<>();
    private final NavigableSet<Instant> served = new TreeSet<>();

    /** Since when a member's outlook has waited to be added up, by the wall clock. After a restore, one may. */
    private OptionalLong newsMillis = OptionalLong.of(Long.MIN_VALUE);

    FarmSchedules(Roster roster, Settings settings, Storage storage, FarmListener listener) {
        this.roster = roster;
        this.settings = settings;
        this.storage = storage;
        this.listener = listener;
        byte[] stored = storage.get(Section.CURRENT, NAME);
        if (stored != null) {
            var in = new In(stored, NAME);
            served.addAll(in.list(in::time));
            in.list(in::time).forEach(gate -> open.put(gate, load(gate)));
        }
    }

    void add(Schedule part, long nowMillis) {
        Member member = roster.admit(part.id());
        Call call = part.call();
        Instant gate = call.gate();
        if (call.isOutlook()) {
            storage.put(Section.CURRENT, nameOf(OUTLOOK, member), ScheduleCodec.toBytes(part));
            newsMillis = OptionalLong.of(newsMillis.orElse(nowMillis));
        } else if (!served.contains(gate) && (served.size() < MOST_SERVED || gate.isAfter(served.first()))) {
            storage.put(Section.CURRENT, nameOf(gate, member), ScheduleCodec.toBytes(part));
            Open before = open.get(gate);
            Map<String, Long> cutoffs = before == null ? new TreeMap<>() : before.cutoffs();
            cutoffs.put(part.id(), part.basis().cutoff());
            open.put(gate, new Open(call, nowMillis, cutoffs));
            var out = new Out().number(requireNonNull(call.day()).toEpochDay()).number(nowMillis);
            storage.put(
                    Section.CURRENT,
                    nameOf(gate),
                    out.list(cutoffs.entrySet(), it -> out.text(it.getKey()).number(it.getValue()))
                            .toBytes());
            if (before == null) {
                save();
            }
        }
    }

    boolean hasWaiting() {
        return !open.isEmpty() || newsMillis.isPresent();
    }

    /** Serves the first gate if nothing is missing for it, and says whether it did. */
    boolean serveIfComplete() {
        Open first = open.isEmpty() ? null : open.firstEntry().getValue();
        boolean isComplete = first != null
                && hasItsSteps(first)
                && roster.presentAt(stepOf(first.call())).stream().allMatch(id -> hasAllFrom(id, first));
        if (isComplete) {
            serve(requireNonNull(first));
        }
        return isComplete;
    }

    /**
     * Serves a gate that has waited long enough, or else adds up the outlooks if one is new. Says whether it did either.
     *
     * @param processedUntilMillis all that was sent before this time has come
     */
    boolean work(Duration wait, long processedUntilMillis) {
        for (Open gate : open.values()) {
            // A silent member serves its gate by the clock, and a farm in a portfolio may have waited for one.
            boolean hasFarms = roster.presentAt(stepOf(gate.call())).stream().anyMatch(roster::isFarm);
            long since = Math.max(
                    gate.cameMillis(),
                    gate.call()
                            .gate()
                            .plus(settings.timing().longestWaitAtGate())
                            .toEpochMilli());
            if (processedUntilMillis
                            >= since
                                    + wait.toMillis()
                                            * (hasFarms ? settings.farms().levels() : 1)
                    && roster.all().stream()
                            .allMatch(member -> member.busySinceMillis() > since
                                    || gate.cutoffs().containsKey(member.id()))) {
                serve(gate);
                return true;
            }
        }
        boolean isDue = newsMillis.isPresent() && newsMillis.getAsLong() < processedUntilMillis;
        if (isDue) {
            newsMillis = OptionalLong.empty();
            addUpOutlooks();
        }
        return isDue;
    }

    void forget(Member member) {
        storage.delete(Section.CURRENT, nameOf(OUTLOOK, member));
    }

    void erase() {
        List.copyOf(open.values()).forEach(this::take);
        roster.all().forEach(this::forget);
        served.clear();
        storage.delete(Section.CURRENT, NAME);
    }

    /** Whether the farm has taken up all steps that end by a gate. */
    private boolean hasItsSteps(Open gate) {
        return roster.firstStep().orElse(Long.MAX_VALUE)
                >= settings.step().indexOf(gate.call().gate());
    }

    /** A sensor's schedule comes before the report of its last step, and a farm's after. */
    private boolean hasAllFrom(String id, Open gate) {
        Member member = roster.find(id);
        if (member == null || !member.isInUse() || roster.hasEnded(id)) {
            return true;
        }
        Long cutoff = gate.cutoffs().get(id);
        boolean isProducer = member.share().isKnown() && member.share().givesPower();
        if (roster.isFarm(id)) {
            return cutoff != null || !isProducer;
        }
        return cutoff != null
                ? member.time().lastStep() >= cutoff
                : !isProducer
                        || member.time().lastStep()
                                >= settings.step().indexOf(gate.call().gate());
    }

    private void serve(Open gate) {
        publish(gate.call(), take(gate));
        served.add(gate.call().gate());
        if (served.size() > MOST_SERVED) {
            served.pollFirst();
        }
        save();
    }

    private void addUpOutlooks() {
        Map<String, Schedule> parts = new HashMap<>();
        roster.all().stream()
                .filter(Member::isInUse)
                .flatMap(member -> Stream.ofNullable(storage.get(Section.CURRENT, nameOf(OUTLOOK, member))))
                .map(ScheduleCodec::fromBytes)
                .forEach(part -> parts.put(part.id(), part));
        parts.values().stream()
                .map(Schedule::call)
                .max(Comparator.comparing(Call::gate))
                .ifPresent(newest -> {
                    parts.values()
                            .removeIf(part ->
                                    part.call().gate().isBefore(newest.gate().minus(OUTLOOK_LIFE)));
                    publish(newest, parts);
                });
    }

    private void publish(Call call, Map<String, Schedule> parts) {
        long step = stepOf(call);
        Farms farms = settings.farmsAt(step);
        new ScheduleSum(roster, farms, step, parts).addUp(call).ifPresent(sum -> {
            listener.onSchedule(sum.underFarms(farms));
            farms.farmOf(sum.id()).ifPresent(portfolio -> listener.onPart(portfolio, sum));
        });
    }

    /** A schedule is for the members that the farm has when its day begins. */
    private long stepOf(Call call) {
        return settings.step().indexOf(settings.market().startOf(call));
    }

    private Map<String, Schedule> take(Open gate) {
        Instant time = gate.call().gate();
        Map<String, Schedule> parts = new HashMap<>();
        for (String id : gate.cutoffs().keySet()) {
            String name = nameOf(time, roster.admit(id));
            parts.put(id, ScheduleCodec.fromBytes(storage.get(Section.CURRENT, name)));
            storage.delete(Section.CURRENT, name);
        }
        storage.delete(Section.CURRENT, nameOf(time));
        open.remove(time);
        return parts;
    }

    private Open load(Instant gate) {
        var in = new In(storage.get(Section.CURRENT, nameOf(gate)), NAME);
        var loaded = new Open(new Call(gate, LocalDate.ofEpochDay(in.number())), in.number(), new TreeMap<>());
        in.list(() -> Map.entry(in.text(), in.number()))
                .forEach(it -> loaded.cutoffs().put(it.getKey(), it.getValue()));
        return loaded;
    }

    private void save() {
        var out = new Out();
        storage.put(
                Section.CURRENT,
                NAME,
                out.list(served, out::time).list(open.keySet(), out::time).toBytes());
    }

    private static String nameOf(Object occasion) {
        return NAME + "/" + occasion;
    }

    private static String nameOf(Object occasion, Member member) {
        return nameOf(occasion) + "/" + member.place();
    }
}
