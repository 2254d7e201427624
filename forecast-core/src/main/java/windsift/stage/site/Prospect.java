package windsift.stage.site;

import java.util.Optional;
import java.util.function.LongFunction;
import windsift.schedule.Misses;
import windsift.targets.Distribution;
import windsift.weather.Outlook;

/**
 * What a {@link Site} expects of one target in the days after some time. Looking at it changes nothing.
 *
 * @param outlook the runs that were issued by that time
 * @param byStep gives nothing for a step that they do not cover. The spread is that of an hour's mean
 */
public record Prospect(Outlook outlook, LongFunction<Optional<Distribution>> byStep, Misses misses) {}
