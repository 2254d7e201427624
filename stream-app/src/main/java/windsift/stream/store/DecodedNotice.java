package windsift.stream.store;

import windsift.weather.Notice;

/** A weather run or a limit on its way to its sensor's task. */
public record DecodedNotice(Notice notice, OriginalRecord original) implements SensorInput {}
