package windsift.schedule;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.plant.Allowance;
import windsift.plant.Farms;
import windsift.weather.Source;

/**
 * A plant's power in each period of a day, or in each of the coming hours.
 *
 * @param highestKw its capacity, or else the most that it has given
 * @param isRated whether that is its capacity
 * @param isMeter whether it is of an id that has no wind speed
 */
public record Schedule(
        String id,
        Call call,
        float highestKw,
        boolean isRated,
        boolean isMeter,
        Basis basis,
        List<Period> periods,
        Misses misses) {
    /**
     * One period.
     *
     * @param isFromRuns false if any of it is only what the site usually gives
     * @param limits by the ids that they are for: the plant, or a farm above it
     * @param plainKw what each source that covers it gives through a plain power curve
     */
    public record Period(
            Instant start,
            Instant end,
            Band power,
            boolean isFromRuns,
            Map<String, Allowance> limits,
            Map<Source, Float> plainKw) {
        public Period with(Band other) {
            return new Period(start, end, other, isFromRuns, limits, plainKw);
        }
    }

    /**
     * What it rests on.
     *
     * @param cutoff the newest step
     * @param runs when each source's newest run was issued
     * @param limitsIssued when the newest limit that bears on it was; null if none does
     * @param members how many a farm's stands for; 0 for any other
     * @param missing those of them that gave no schedule
     */
    public record Basis(
            long cutoff,
            Map<Source, Instant> runs,
            @Nullable Instant limitsIssued,
            int members,
            List<String> missing) {}

    public Instant start() {
        return periods.get(0).start();
    }

    public Instant end() {
        return periods.get(periods.size() - 1).end();
    }

    public boolean isFromRuns() {
        return periods.stream().allMatch(Period::isFromRuns);
    }

    /** Under its share of the caps on the farms above it. Their own are made without this, since one member may make up for another. */
    public Schedule underFarms(Farms farms) {
        List<Period> limited = new ArrayList<>(periods);
        for (String farm : farms.above(id)) {
            limited.replaceAll(at -> Optional.ofNullable(at.limits().get(farm))
                    .map(allowance ->
                            at.with(at.power().under(allowance.forMember(farms.shareOf(id, farm)), highestKw)))
                    .orElse(at));
        }
        return new Schedule(id, call, highestKw, isRated, isMeter, basis, limited, misses);
    }
}
