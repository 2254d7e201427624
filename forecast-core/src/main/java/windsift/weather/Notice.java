package windsift.weather;

import java.time.Instant;

/** Something that is known of times to come: a weather run, or a plant's limit. Both reach an id in the same way. */
public interface Notice {
    /** When it could first be had. */
    Instant issued();

    /** The last time that it says anything of. */
    Instant end();
}
