package windsift.forecast;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.journal.Archive;
import windsift.journal.KnownLimit;
import windsift.pipeline.IdModel;
import windsift.pipeline.Plant;
import windsift.plant.Allowance;
import windsift.plant.Allowances;
import windsift.plant.Limit;
import windsift.plant.Terms;
import windsift.schedule.Band;
import windsift.schedule.Call;
import windsift.schedule.Misses;
import windsift.schedule.Piece;
import windsift.schedule.PlainCurve;
import windsift.schedule.Schedule;
import windsift.schedule.Schedule.Period;
import windsift.schedule.UsualPower;
import windsift.stage.link.PowerCurve;
import windsift.stage.site.Prospect;
import windsift.stage.site.Subject;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.weather.Notice;
import windsift.weather.Outlook;
import windsift.weather.Run;
import windsift.weather.RunCodec;
import windsift.weather.Source;

/** Makes one id's schedule from its model, and from the runs and limits that were issued by the gate. It changes none of them. */
final class ScheduleMaker {
    /** A stored power this many times the highest was not believed. */
    private static final double MOST_OF_HIGHEST = 1.5;

    private final String id;
    private final StepLength length;
    private final Archive archive;
    private final Plant plant;
    private final long cutoff;
    private final Instant gate;
    private final List<Notice> waiting;
    private final Prospect prospect;
    private final Optional<Prospect.Course> ofWind;

    /** Empty unless the plant's caps are erratic. */
    private final Optional<Prospect.Course> ofDelivery;

    private final List<Outlook.Standing> sources;
    private @Nullable UsualPower usual;

    private ScheduleMaker(
            String id,
            StepLength length,
            IdModel model,
            Plant plant,
            Archive archive,
            Instant gate,
            List<Notice> waiting) {
        this.id = id;
        this.length = length;
        this.archive = archive;
        this.plant = plant;
        this.gate = gate;
        this.waiting = waiting;
        cutoff = model.lastStep();
        List<Run> runs = waiting.stream()
                .filter(Run.class::isInstance)
                .map(run -> RunCodec.rounded((Run) run))
                .toList();
        prospect = model.prospect(gate, runs);
        ofWind = prospect.courses().apply(plant.curve() == null ? Subject.POWER : Subject.SPEED);
        ofDelivery = plant.hasErraticCaps() ? prospect.courses().apply(Subject.DELIVERY) : Optional.empty();
        sources = prospect.outlook().standings().stream()
                .filter(it -> it.issued() != null)
                .toList();
    }

    /**
     * Empty if the id gives no power.
     *
     * @param waiting what was issued by the gate, and has not reached the archive
     */
    static Optional<Schedule> make(
            String id, Settings settings, IdModel model, Archive archive, Call call, List<Notice> waiting) {
        return model.plant(new Terms(id, settings.farms().at(call.gate()), List.of()))
                .map(plant -> new ScheduleMaker(id, settings.step(), model, plant, archive, call.gate(), waiting)
                        .make(call, settings.market().boundsOf(call), model.isMeter()));
    }

    private Schedule make(Call call, List<Instant> bounds, boolean isMeter) {
        List<Limit> limits = limitsBetween(bounds.get(0), bounds.get(bounds.size() - 1));
        var allowances = Allowances.of(limits);
        Map<Long, Optional<Band>> bands = new HashMap<>();
        Misses misses = sources.isEmpty()
                ? usual().misses()
                : ofDelivery.or(() -> ofWind).map(Prospect.Course::misses).orElse(Misses.NONE);
        Map<Duration, Double> spreads = new HashMap<>();
        List<Period> periods = new ArrayList<>();
        for (int i = 1; i < bounds.size(); i++) {
            Instant start = bounds.get(i - 1);
            Instant end = bounds.get(i);
            List<Piece> pieces = Piece.between(start, end, length);
            List<Band> limited = pieces.stream()
                    .map(piece -> bands.computeIfAbsent(piece.step(), this::fromRuns)
                            .orElseGet(() ->
                                    plant.bandAt(cutoff, piece.step(), usual().power(), Optional.of(usual().power())))
                            .under(
                                    allowances.apply(piece.start(), piece.end()).getOrDefault(id, Allowance.ALL),
                                    highestKw()))
                    .toList();
            double spread = spreads.computeIfAbsent(
                    Duration.between(start, end),
                    time -> misses.spreadOver((double) time.toSeconds() / Outlook.hourOf(length)));
            periods.add(new Period(
                    start,
                    end,
                    Band.sum(limited, piece -> pieces.get(piece).share()).spreadBy(spread),
                    pieces.stream()
                            .allMatch(piece ->
                                    requireNonNull(bands.get(piece.step())).isPresent()),
                    allowances.apply(start, end),
                    plainKw(pieces)));
        }
        Map<Source, Instant> runs = sources.stream()
                .filter(it ->
                        periods.stream().anyMatch(period -> period.plainKw().containsKey(it.source())))
                .collect(Collectors.toMap(Outlook.Standing::source, it -> requireNonNull(it.issued())));
        Instant limitsIssued = limits.stream()
                .map(Limit::issued)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Schedule(
                id,
                call,
                (float) highestKw(),
                plant.isRated(),
                isMeter,
                new Schedule.Basis(cutoff, runs, limitsIssued, 0, List.of()),
                periods,
                misses);
    }

    private Optional<Band> fromRuns(long step) {
        PowerCurve curve = plant.curve();
        return ofWind.flatMap(it -> it.byStep().apply(step))
                .map(target -> curve == null ? target : curve.kilowattsFor(target))
                .map(fitted -> hedged(step, fitted))
                .or(() -> beforeFit(step))
                .map(power -> plant.bandAt(
                        cutoff,
                        step,
                        power,
                        ofDelivery.flatMap(it -> it.byStep().apply(step))));
    }

    private Distribution hedged(long step, Distribution fitted) {
        double trust = ofWind.orElseThrow().trust().applyAsDouble(step);
        return trust == 1
                ? fitted
                : beforeFit(step)
                        .map(plain -> plain.movedTowards(fitted, trust))
                        .orElse(fitted);
    }

    /** The sources' mean speed through the supplied curve, or else a typical one. */
    private Optional<Distribution> beforeFit(long step) {
        PowerCurve curve = plant.curve();
        return sources.stream()
                .filter(it -> it.share() > 0)
                .mapToDouble(it -> atHub(it, step))
                .filter(Double::isFinite)
                .average()
                .stream()
                .mapToObj(speed -> PlainCurve.around(
                        speed, curve != null ? curve::kilowattsAt : it -> highestKw() * PlainCurve.shareAt(it)))
                .findAny();
    }

    private double atHub(Outlook.Standing source, long step) {
        return PlainCurve.atHub(source.source(), prospect.outlook().speedOf(source.slot(), step));
    }

    private Map<Source, Float> plainKw(List<Piece> pieces) {
        Map<Source, Float> plain = new HashMap<>();
        sources.forEach(it -> plain.put(it.source(), (float)
                (highestKw() * Piece.meanOver(pieces, step -> PlainCurve.shareAt(atHub(it, step))))));
        plain.values().removeIf(kilowatts -> kilowatts.isNaN());
        return plain;
    }

    /** The steps under an announced limit are left out. */
    private UsualPower usual() {
        if (usual == null) {
            long first = archive.lastSteps(Math.max(1, UsualPower.MEMORY.dividedBy(length.nominal())), cutoff + 1)
                    .getMin();
            first = Math.min(first, cutoff);
            var allowances = Allowances.of(limitsBetween(length.startOf(first), length.startOf(cutoff + 1)));
            PowerCurve curve = plant.curve();
            Map<Long, Double> byStep = new TreeMap<>();
            archive.stepsFrom(first)
                    .takeWhile(entry -> entry.index() <= cutoff)
                    .filter(entry ->
                            isFree(allowances.apply(length.startOf(entry.index()), length.startOf(entry.index() + 1))))
                    .forEach(entry -> byStep.put(
                            entry.index(),
                            curve != null && entry.step().hasSpeed()
                                    ? curve.kilowattsAt(entry.step().speed())
                                    : entry.step().powerKw()));
            byStep.values().removeIf(kilowatts -> !(Math.abs(kilowatts) <= MOST_OF_HIGHEST * highestKw()));
            byStep.replaceAll((step, kilowatts) -> plant.scale().clamp(kilowatts));
            usual = UsualPower.of(byStep, length, highestKw());
        }
        return usual;
    }

    private boolean isFree(Map<String, Allowance> limits) {
        return limits.getOrDefault(id, Allowance.ALL).applyTo(highestKw(), highestKw()) >= highestKw();
    }

    private List<Limit> limitsBetween(Instant start, Instant end) {
        return Stream.concat(
                        archive.limitsEndingAfter(start).map(KnownLimit::limit),
                        waiting.stream().filter(Limit.class::isInstance).map(Limit.class::cast))
                .filter(limit -> !limit.issued().isAfter(gate)
                        && limit.to().isAfter(start)
                        && limit.from().isBefore(end))
                .toList();
    }

    private double highestKw() {
        return plant.scale().highest();
    }
}
