package windsift.stream.store;

/** What goes from the input topics to a sensor's task. */
public sealed interface SensorInput permits DecodedReading, DecodedNotice {
    /** The record that it came in, in case it has to be rejected. */
    OriginalRecord original();
}
