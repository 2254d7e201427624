package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.plant.Allowance;
import windsift.plant.Farms;
import windsift.schedule.Band;
import windsift.schedule.Call;
import windsift.schedule.Misses;
import windsift.schedule.Schedule;
import windsift.schedule.Schedule.Period;
import windsift.stage.link.PowerRange;
import windsift.weather.Source;

/** Adds up its members' schedules to a farm's. */
final class ScheduleSum {
    private final String farmId;
    private final Farms farms;
    private final List<Schedule> parts;
    private final List<String> missing = new ArrayList<>();
    private final int members;

    /** Scales the parts up to stand for the missing members too, and down for the losses on the way to the grid. */
    private final double factor;

    private final double ofMembersKw;

    /** Sorts the members at a step, given the schedules that have come from them. */
    ScheduleSum(Roster roster, Farms farms, long step, Map<String, Schedule> given) {
        this.farms = farms;
        farmId = roster.farmId();
        List<Member> withPower = new ArrayList<>();
        for (String id : roster.presentAt(step)) {
            Member member = roster.find(id);
            if (member != null
                    && (given.containsKey(id)
                            || (member.share().isKnown() && member.share().givesPower()))) {
                withPower.add(member);
            } else if (member == null || !member.share().isKnown()) {
                missing.add(id);
            }
        }
        Metering metering = Metering.asLearned(withPower, farmId);
        List<Member> producers = metering.producers();
        parts = producers.stream()
                .flatMap(member -> Stream.ofNullable(given.get(member.id())))
                .toList();
        producers.stream().map(Member::id).filter(id -> !given.containsKey(id)).forEach(missing::add);
        missing.remove(farmId);
        Collections.sort(missing);
        members = producers.size();
        ToDoubleFunction<Member> weight = member -> member.share().weight();
        factor = metering.share()
                * producers.stream().mapToDouble(weight).sum()
                / producers.stream()
                        .filter(member -> given.containsKey(member.id()))
                        .mapToDouble(weight)
                        .sum();
        ofMembersKw = Math.max(1, metering.share())
                * producers.stream()
                        .mapToDouble(member -> Optional.ofNullable(given.get(member.id()))
                                .map(Schedule::highestKw)
                                .orElse(member.share().highest()))
                        .sum();
    }

    /** Empty if no producer has given one. Outlooks are added up over the hours that they all have. */
    Optional<Schedule> addUp(Call call) {
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        Double stated = farms.statedKw().get(farmId);
        boolean isStated = stated != null && !PowerRange.contradicts(ofMembersKw, 0, stated);
        double highestKw = isStated ? requireNonNull(stated) : ofMembersKw;
        Misses.Sum misses = Misses.sum(
                parts.stream().map(Schedule::misses).toList(), i -> parts.get(i).highestKw());
        List<Period> periods = parts.stream()
                .flatMap(part -> part.periods().stream())
                .collect(Collectors.groupingBy(
                        period -> List.of(period.start(), period.end()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(same -> same.size() == parts.size())
                .map(same -> addUp(same, misses.spread(), highestKw))
                .toList();
        boolean isRated = isStated || (missing.isEmpty() && parts.stream().allMatch(Schedule::isRated));
        return Optional.of(new Schedule(
                        farmId, call, (float) highestKw, isRated, false, basis(), periods, misses.misses()))
                .filter(sum -> !periods.isEmpty());
    }

    private Period addUp(List<Period> same, double spread, double highestKw) {
        Map<String, Allowance> limits = new HashMap<>();
        same.forEach(period -> limits.putAll(period.limits()));
        limits.keySet()
                .removeIf(id -> !id.equals(farmId) && !farms.above(farmId).contains(id));
        Map<Source, Float> plainKw = new HashMap<>(same.get(0).plainKw());
        plainKw.replaceAll((source, first) -> (float) (factor
                * same.stream()
                        .mapToDouble(period -> period.plainKw().getOrDefault(source, Float.NaN))
                        .sum()));
        plainKw.values().removeIf(kilowatts -> kilowatts.isNaN());
        Band power = Band.sum(same.stream().map(Period::power).toList(), i -> factor)
                .spreadBy(spread)
                .under(limits.getOrDefault(farmId, Allowance.ALL), highestKw);
        return new Period(
                same.get(0).start(),
                same.get(0).end(),
                power,
                same.stream().allMatch(Period::isFromRuns),
                limits,
                plainKw);
    }

    private Schedule.Basis basis() {
        List<Schedule.Basis> bases = parts.stream().map(Schedule::basis).toList();
        return new Schedule.Basis(
                bases.stream().mapToLong(Schedule.Basis::cutoff).max().orElseThrow(),
                bases.stream()
                        .flatMap(it -> it.runs().entrySet().stream())
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                Map.Entry::getValue,
                                BinaryOperator.<Instant>maxBy(Comparator.naturalOrder()))),
                bases.stream()
                        .flatMap(it -> Stream.ofNullable(it.limitsIssued()))
                        .max(Comparator.naturalOrder())
                        .orElse(null),
                members,
                List.copyOf(missing));
    }
}
