package windsift.stage.link;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import windsift.targets.Distribution;
import windsift.targets.Slices;

/** A turbine's output by wind speed: linear between the points, and zero before the first and after the last. */
public final class PowerCurve {
    private final double[] speeds;
    private final double[] kilowatts;

    /** Builds a curve from at least two points, each a speed in m/s and its output in kW. */
    public PowerCurve(Map<Double, Double> kilowattsBySpeed) {
        var points = new TreeMap<>(kilowattsBySpeed);
        speeds = points.keySet().stream().mapToDouble(speed -> speed).toArray();
        kilowatts = points.values().stream().mapToDouble(power -> power).toArray();
        if (speeds.length < 2
                || speeds[0] < 0
                || !DoubleStream.concat(Arrays.stream(speeds), Arrays.stream(kilowatts))
                        .allMatch(value -> Math.abs(value) < 1e9)) {
            throw new IllegalArgumentException(
                    "a power curve needs at least two points, all finite, and no negative speed");
        }
    }

    public double kilowattsAt(double speed) {
        int found = Arrays.binarySearch(speeds, speed);
        int above = -found - 1;
        if (found >= 0 || above == 0 || above == speeds.length) {
            return found >= 0 ? kilowatts[found] : 0;
        }
        return kilowatts[above - 1]
                + (kilowatts[above] - kilowatts[above - 1])
                        * (speed - speeds[above - 1])
                        / (speeds[above] - speeds[above - 1]);
    }

    /** Power falls to zero past cut-out, so a quantile of power is not the power at that quantile of speed. Equally likely speeds are converted instead. */
    public Distribution kilowattsFor(Distribution speed) {
        return new Slices(
                Arrays.stream(speed.slices(Slices.COUNT)).map(this::kilowattsAt).toArray());
    }

    public double highest() {
        return Arrays.stream(kilowatts).max().orElseThrow();
    }
}
