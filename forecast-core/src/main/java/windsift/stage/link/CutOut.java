package windsift.stage.link;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import windsift.targets.Distribution;
import windsift.targets.Prediction;
import windsift.targets.Slices;

/**
 * Gives a turbine's forecast two modes where a storm may stop it: it then gives nearly all or nothing, and never the mean of the two. The
 * stages before have learned that mean, so the probability of a stop is the one that keeps it.
 */
final class CutOut {
    /** A storm that is less likely than this is left out. */
    private static final double LEAST_PROBABILITY = 0.02;

    /** A turbine that runs scatters by this share of its power. */
    private static final double SCATTER = 0.02;

    private CutOut() {}

    static Prediction allowedFor(Prediction power, Prediction speed, LearnedCurve curve) {
        List<Distribution> byHorizon = new ArrayList<>(power.distributions());
        boolean mayStop = false;
        for (int i = 0; i < byHorizon.size(); i++) {
            Distribution wind = speed.distributions().get(i);
            if (wind.probabilityAbove(LearnedCurve.STORM_SPEED) >= LEAST_PROBABILITY) {
                double[] speeds = wind.slices(Slices.COUNT);
                double running = Arrays.stream(speeds).map(curve::whileRunning).sum();
                if (Arrays.stream(speeds).map(curve::at).sum() < (1 - LEAST_PROBABILITY) * running) {
                    byHorizon.set(i, twoModes(speeds, power.expected()[i], curve));
                    mayStop = true;
                }
            }
        }
        return mayStop ? power.heldBack(byHorizon) : power;
    }

    private static Distribution twoModes(double[] speeds, double expectedKw, LearnedCurve curve) {
        var kilowatts = new double[speeds.length];
        Arrays.setAll(kilowatts, i -> curve.scale().clamp(curve.whileRunning(speeds[i]) * (1 + SCATTER * (i % 3 - 1))));
        var running = new Slices(kilowatts);
        double ofStop = Math.max(0, Math.min(1, 1 - expectedKw / running.expected()));
        return Slices.either(running, ofStop, count -> {
            var standing = new double[count];
            Arrays.fill(
                    standing, 0, count / 2, curve.scale().clamp(curve.scale().lowest()));
            return standing;
        });
    }
}
