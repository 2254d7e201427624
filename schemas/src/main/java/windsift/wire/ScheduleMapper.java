package windsift.wire;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import windsift.avro.SchedulePeriod;
import windsift.avro.ScheduleRun;
import windsift.avro.WindSchedule;
import windsift.forecast.Settings;
import windsift.schedule.Band;
import windsift.schedule.Schedule;
import windsift.weather.Source;

/** Turns a schedule into the record that is published. */
public final class ScheduleMapper {
    /** A limit that allows this share of the highest power holds nothing back but rounding. */
    private static final double UNLIMITED = 0.9999;

    private ScheduleMapper() {}

    public static WindSchedule toRecord(Schedule schedule, Settings settings, Instant made, boolean isLate) {
        Schedule.Basis basis = schedule.basis();
        LocalDate day = schedule.call().day();
        List<Float> percents = settings.market().quantilesOf(schedule.call());
        boolean hasRuns = schedule.periods().stream().anyMatch(Schedule.Period::isFromRuns);
        return new WindSchedule(
                schedule.id(),
                schedule.call().gate(),
                day == null ? null : day.toString(),
                settings.market().gates().zone().equals(ZoneOffset.UTC)
                        ? "UTC"
                        : settings.market().gates().zone().getId(),
                made,
                isLate,
                schedule.isFromRuns() ? "weather" : hasRuns ? "partly" : "usual",
                settings.step().startOf(basis.cutoff()),
                new TreeMap<>(basis.runs())
                        .entrySet().stream()
                                .map(run -> toRecord(run.getKey(), run.getValue()))
                                .toList(),
                basis.limitsIssued(),
                schedule.isRated() ? schedule.highestKw() : null,
                basis.members(),
                List.copyOf(basis.missing()),
                percents,
                schedule.periods().stream()
                        .map(period -> toRecord(period, percents, schedule.highestKw()))
                        .toList());
    }

    private static ScheduleRun toRecord(Source source, Instant issued) {
        return new ScheduleRun(
                source.name().isEmpty() ? null : source.name(),
                source.heightMetres() > 0 ? source.heightMetres() : null,
                issued);
    }

    private static SchedulePeriod toRecord(Schedule.Period period, List<Float> percents, float highestKw) {
        Band power = period.power();
        List<Float> quantiles = new ArrayList<>(percents.size());
        percents.forEach(percent -> quantiles.add((float) power.quantile(percent / 100.0)));
        return new SchedulePeriod(
                period.start(),
                period.end(),
                power.expected(),
                quantiles,
                power.available(),
                power.ceiling() < UNLIMITED * highestKw ? power.ceiling() : null,
                period.isFromRuns());
    }
}
