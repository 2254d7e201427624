package windsift.stream.store;

import windsift.weather.Run;

/** A weather run on its way to its sensor's task. */
public record DecodedRun(Run run, OriginalRecord original) implements SensorInput {}
