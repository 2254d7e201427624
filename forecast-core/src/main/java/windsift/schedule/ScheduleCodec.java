package windsift.schedule;

import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import windsift.plant.Allowance;
import windsift.state.In;
import windsift.state.Out;
import windsift.weather.Source;

/** A schedule as bytes, on its way to its farm. */
public final class ScheduleCodec {
    private ScheduleCodec() {}

    public static byte[] toBytes(Schedule it) {
        var out = new Out();
        out.text(it.id()).time(it.call().gate()).optional(it.call().day(), day -> out.number(day.toEpochDay()));
        out.floats(it.highestKw()).flag(it.isRated()).flag(it.isMeter());
        Schedule.Basis basis = it.basis();
        NavigableMap<Source, Instant> runs = new TreeMap<>(basis.runs());
        out.list(
                runs.entrySet(),
                run -> out.text(run.getKey().name())
                        .floats(run.getKey().heightMetres())
                        .time(run.getValue()));
        out.number(basis.cutoff())
                .optional(basis.limitsIssued(), out::time)
                .number(basis.members())
                .list(basis.missing(), out::text);
        out.list(it.periods(), period -> {
            period.power().write(out.time(period.start()).time(period.end()));
            Allowance.write(period.limits(), out.flag(period.isFromRuns()));
            runs.keySet().forEach(source -> out.optional(period.plainKw().get(source), out::floats));
        });
        it.misses().write(out);
        return out.toBytes();
    }

    public static Schedule fromBytes(byte @Nullable [] bytes) {
        var in = new In(bytes, "schedule");
        String id = in.text();
        var call = new Call(in.time(), in.optional(() -> LocalDate.ofEpochDay(in.number())));
        float highestKw = in.real();
        boolean isRated = in.flag();
        boolean isMeter = in.flag();
        NavigableMap<Source, Instant> runs = new TreeMap<>();
        in.list(() -> Map.entry(Source.of(in.text(), in.real()), in.time()))
                .forEach(run -> runs.put(run.getKey(), run.getValue()));
        return new Schedule(
                id,
                call,
                highestKw,
                isRated,
                isMeter,
                new Schedule.Basis(in.number(), runs, in.optional(in::time), in.count(), in.list(in::text)),
                in.list(() -> new Schedule.Period(
                        in.time(),
                        in.time(),
                        Band.read(in),
                        in.flag(),
                        Allowance.read(in),
                        plainIn(in, runs.keySet()))),
                Misses.read(in));
    }

    private static Map<Source, Float> plainIn(In in, Set<Source> sources) {
        Map<Source, Float> plain = new HashMap<>();
        sources.forEach(source ->
                Optional.ofNullable(in.optional(in::real)).ifPresent(kilowatts -> plain.put(source, kilowatts)));
        return plain;
    }
}
