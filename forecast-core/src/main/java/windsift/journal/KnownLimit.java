package windsift.journal;

import windsift.plant.Limit;
import windsift.state.In;
import windsift.state.Out;

/**
 * A limit in an id's history.
 *
 * @param cameStep the step at whose end it was there. A model that learns an earlier step again goes without it, as it did then
 */
public record KnownLimit(Limit limit, long cameStep) {
    Out write(Out out) {
        return limit.write(out).number(cameStep);
    }

    static KnownLimit read(In in) {
        return new KnownLimit(Limit.read(in), in.number());
    }
}
