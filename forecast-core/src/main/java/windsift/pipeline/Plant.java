package windsift.pipeline;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.schedule.Band;
import windsift.stage.hold.Restraints;
import windsift.stage.link.PowerCurve;
import windsift.targets.Distribution;
import windsift.targets.Scale;

/**
 * What an id's model knows of it as a producer of power.
 *
 * @param isRated whether the top of the scale is its capacity
 * @param restraints null if it has never reported power
 * @param curve null unless a supplied power curve still serves
 */
public record Plant(
        Scale scale,
        boolean isRated,
        @Nullable Restraints restraints,
        @Nullable PowerCurve curve) {
    /** See {@link Restraints#hasErraticCaps}. */
    public boolean hasErraticCaps() {
        return restraints != null && restraints.hasErraticCaps();
    }

    /** What it will deliver in a step after the cutoff, as far as nothing is announced. See {@link Restraints#at}. */
    public Band bandAt(long cutoff, long step, Distribution free, Optional<Distribution> capped) {
        return Band.of(
                restraints == null ? free : restraints.at(cutoff, step, free, capped, scale),
                free.expected(),
                scale.highest());
    }
}
