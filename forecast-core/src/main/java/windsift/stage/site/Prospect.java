package windsift.stage.site;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import windsift.schedule.Misses;
import windsift.targets.Distribution;
import windsift.weather.Outlook;

/**
 * What a {@link Site} expects in the days after some time. Looking at it changes nothing.
 *
 * @param outlook the runs that were issued by that time
 * @param courses gives nothing for a subject before its first fit
 */
public record Prospect(Outlook outlook, Function<Subject, Optional<Course>> courses) {
    /**
     * What it expects of one subject.
     *
     * @param byStep gives nothing for a step that the runs do not cover. The spread is that of an hour's mean
     * @param trust by step, from 0 to 1. It is below 1 only for a young model
     */
    public record Course(LongFunction<Optional<Distribution>> byStep, LongToDoubleFunction trust, Misses misses) {}
}
