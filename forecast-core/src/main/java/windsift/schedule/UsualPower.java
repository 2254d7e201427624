package windsift.schedule;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.targets.Slices;

/** What a plant usually gives: the hourly means of its last steps, whatever the weather. */
public record UsualPower(Distribution power, Misses misses) {
    /** How much of its history counts. */
    public static final Duration MEMORY = Duration.ofDays(90);

    /** From its power in some steps, in kW. */
    public static UsualPower of(Map<Long, ? extends Number> byStep, StepLength length, double highestKw) {
        long stepsAnHour = Math.round(length.stepsAnHour());
        NavigableMap<Long, Double> byHour = byStep.entrySet().stream()
                .collect(Collectors.groupingBy(
                        it -> Math.floorDiv(it.getKey(), stepsAnHour),
                        TreeMap::new,
                        Collectors.averagingDouble(it -> it.getValue().doubleValue())));
        Distribution power = among(byHour.values(), highestKw);
        byHour.replaceAll((hour, mean) -> mean - power.expected());
        return new UsualPower(power, Misses.of(byHour));
    }

    /** Any of some powers. Without any, all up to the highest is equally likely. */
    public static Distribution among(Collection<? extends Number> kilowatts, double highestKw) {
        return new Slices(
                kilowatts.isEmpty()
                        ? IntStream.rangeClosed(0, Slices.COUNT)
                                .mapToDouble(slice -> highestKw * slice / Slices.COUNT)
                                .toArray()
                        : kilowatts.stream().mapToDouble(Number::doubleValue).toArray());
    }
}
