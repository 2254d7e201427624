package windsift.weather;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import windsift.state.Memory;

/** An id's sources and its neighbours', each in a slot of its own with the runs that are in force. */
final class Sources {

    /** A source gives up its slot to a new one only when all are taken, and it has been silent for so long. */
    private static final long STALE_SECONDS = Duration.ofDays(30).toSeconds();

    private static final int MOST_SLOTS = Source.MOST + Source.MOST_NEIGHBOURS;

    /** The part of its memory that holds positions in the log. */
    static final String IN_LOG = "runs";

    /**
     * One source.
     *
     * @param heard has the time of its last run
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Slot(long key, SourceRuns runs, SourceRuns held, RunCheck check, SourceRecord record, long[] heard) {
        boolean isOwn() {
            return Outlook.isOwn(key);
        }
    }

    private final Memory memory;
    private final RunLog log;
    private final long[] keys;
    private final List<Slot> slots = new ArrayList<>();

    Sources(Memory memory, RunLog log) {
        this.memory = memory;
        this.log = log;
        keys = memory.longs("keys", MOST_SLOTS);
        while (slots.size() < MOST_SLOTS && keys[slots.size()] != 0) {
            slots.add(open(slots.size()));
        }
    }

    List<Slot> slots() {
        return slots;
    }

    /** Drops the runs that have ended before a time, and says whether there were any. */
    boolean dropBefore(long time) {
        boolean hasDropped = false;
        for (Slot slot : slots) {
            slot.held().dropBefore(time);
            hasDropped |= slot.runs().dropBefore(time);
        }
        return hasDropped;
    }

    /**
     * Takes a run, unless it is a repeat, is held back, or finds no slot. Says whether it did.
     *
     * @param factor gives that of a new source
     */
    boolean add(long position, RunCurve run, long now, DoubleSupplier factor) {
        long key = run.source().key();
        Slot slot = slots.stream()
                .filter(it -> it.key() == key)
                .findAny()
                .or(() -> admit(run.source(), now, factor))
                .orElse(null);
        if (slot == null || slot.runs().isRepeatedBy(run)) {
            return false;
        }
        slot.heard()[0] = now;
        boolean isBelieved = slot.check().believes(position, run, slot.runs(), now);
        if (isBelieved) {
            slot.runs().add(position, run, now);
        }
        return isBelieved;
    }

    private Optional<Slot> admit(Source source, long now, DoubleSupplier factor) {
        if (!source.isOwn()
                && slots.stream()
                        .flatMap(slot -> Stream.ofNullable(slot.runs().source()))
                        .anyMatch(other -> other.neighbour().equals(source.neighbour()))) {
            return Optional.empty();
        }
        List<Slot> alike =
                slots.stream().filter(slot -> slot.isOwn() == source.isOwn()).toList();
        Optional<Integer> free = alike.size() < (source.isOwn() ? Source.MOST : Source.MOST_NEIGHBOURS)
                ? Optional.of(slots.size())
                : alike.stream()
                        .filter(slot -> Math.abs(now - slot.heard()[0]) > STALE_SECONDS)
                        .findFirst()
                        .map(slots::indexOf);
        return free.map(place -> {
            double first = factor.getAsDouble();
            memory.remove(place + "/");
            memory.part(IN_LOG).remove(place + "/");
            keys[place] = source.key();
            Slot slot = open(place);
            slot.record().start(first);
            if (place == slots.size()) {
                slots.add(slot);
            } else {
                slots.set(place, slot);
            }
            return slot;
        });
    }

    private Slot open(int place) {
        Memory own = memory.part(Integer.toString(place));
        Memory inLog = memory.part(IN_LOG).part(Integer.toString(place));
        var held = new SourceRuns(inLog.part("held"), log);
        return new Slot(
                keys[place],
                new SourceRuns(inLog, log),
                held,
                new RunCheck(own, held),
                new SourceRecord(own),
                own.longs("heard", 1));
    }
}
