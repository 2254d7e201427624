package windsift.forecast;

import java.util.Map;
import windsift.plant.Allowance;
import windsift.state.In;
import windsift.state.Out;

/**
 * Why the power that is forecast for a step may not be what the wind would give.
 *
 * @param availableKw what the wind would give, on average
 * @param ceilingKw the most that the announced limits leave; NaN if they leave all
 * @param limits by the ids that they are for: the forecast's own, and the farms above it
 * @param hasTwoModes whether the plant may or may not be stopped, or held at some level
 */
public record Restraint(float availableKw, float ceilingKw, Map<String, Allowance> limits, boolean hasTwoModes) {
    public Out write(Out out) {
        Allowance.write(limits, out.floats(availableKw, ceilingKw));
        return out.flag(hasTwoModes);
    }

    public static Restraint read(In in) {
        return new Restraint(in.real(), in.real(), Allowance.read(in), in.flag());
    }
}
