package windsift.learn;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The horizons at which a model learns from its own earlier forecasts; between them it interpolates. To learn at horizon h,
 * the last h forecasts must be kept, so learning at every horizon would take state that grows with the square of the last.
 * These lie further and further apart, and their sum is only a few times the last.
 */
public final class KeptHorizons {
    /** Up to here, a sensor's own model learns at every horizon. */
    public static final int USUALLY_ALL_UNTIL = 24;

    private static final double GROWTH = 1.3;

    private final int allUntil;
    private final int[] horizons;
    private final int[] placeAtOrBefore;

    /** Those of a sensor's own model. */
    public KeptHorizons(int last) {
        this(last, USUALLY_ALL_UNTIL);
    }

    /** Every one up to the last. */
    public static KeptHorizons all(int last) {
        return new KeptHorizons(last, last);
    }

    /** Keeps every horizon up to {@code allUntil}, and always the last. */
    public KeptHorizons(int last, int allUntil) {
        this.allUntil = Math.min(last, allUntil);
        horizons = IntStream.concat(
                        IntStream.iterate(1, h -> h < last, h -> h < allUntil ? h + 1 : (int) Math.ceil(GROWTH * h)),
                        IntStream.of(last))
                .toArray();
        placeAtOrBefore = new int[last + 1];
        for (int place = 0; place < horizons.length; place++) {
            Arrays.fill(placeAtOrBefore, horizons[place], last + 1, place);
        }
    }

    public int count() {
        return horizons.length;
    }

    /** By place. */
    public int[] all() {
        return horizons.clone();
    }

    public int last() {
        return horizons[horizons.length - 1];
    }

    /** The horizon at a place, counted from 0. */
    public int at(int place) {
        return horizons[place];
    }

    /** The place of a horizon if it is kept, and otherwise of the kept one before it. */
    public int placeOf(int horizon) {
        return placeAtOrBefore[horizon];
    }

    /** A value for any horizon, from the values at the places around it. A kept horizon gets exactly its own. */
    public double interpolate(int horizon, IntToDoubleFunction byPlace) {
        int place = placeOf(horizon);
        double before = byPlace.applyAsDouble(place);
        return horizon == at(place)
                ? before
                : before
                        + (byPlace.applyAsDouble(place + 1) - before)
                                * (horizon - at(place))
                                / (at(place + 1) - at(place));
    }

    int allUntil() {
        return allUntil;
    }
}
