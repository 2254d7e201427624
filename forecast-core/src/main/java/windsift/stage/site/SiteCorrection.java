package windsift.stage.site;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.HorizonRegressions;
import windsift.learn.Inputs;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/**
 * Teaches the site model a target, and moves the target's forecast towards it. Each horizon learns how far, and how long the model's recent misses
 * last. Those are also taken as shares of what it expected, since turbines that are down cost more in a strong wind.
 */
public final class SiteCorrection implements Stage {
    /** The spans over which misses are averaged. */
    private static final double[] HOURS = {4, 24, 100, 500};

    private static final int INPUTS = 6 + 2 * HOURS.length;

    /** What the site usually gives counts as much as this share of a span's own hours, so that a calm says little. */
    private static final double USUAL_SHARE = 0.3;

    // A young site model is often no better than the blend. It must earn its say at first, and is believed in time.
    private static final double DOUBTED_HOURS = 350;
    private static final double TRUSTED_HOURS = 1000;

    private final Site site;
    private final Series series;
    private final double stepsAnHour;
    private final Memory memory;
    private final Supplier<HorizonRegressions> opener;
    private @Nullable HorizonRegressions correction;

    // At the cutoff: what the site model expected, or NaN, and by how much the outcome was above that.
    private double present;
    private double miss;

    public SiteCorrection(Site site, Series series, int horizons, StepLength length, Memory memory) {
        this.site = site;
        this.series = series;
        this.memory = memory;
        stepsAnHour = length.stepsAnHour();

        opener = () -> new HorizonRegressions(series, horizons, INPUTS, length, memory);
        correction = memory.has("issued") ? opener.get() : null;
    }

    @Override
    public void learn(Observation newest) {
        site.learn(newest);
        if (correction == null && site.isFitted(newest.target())) {
            correction = opener.get();
        }
        if (correction == null) {
            return;
        }
        correction.learn();
        present = site.expected(newest.target(), newest.step());
        miss = Double.isNaN(present) ? 0 : newest.value() - present;
        if (newest.isTrusted() && !Double.isNaN(present)) {
            double count = ++memory.doubles("count", 1)[0];
            for (int span = 0; span < HOURS.length; span++) {
                double steps = Math.max(1, HOURS[span] * stepsAnHour);
                Averages.update(misses(), span, miss, count, steps);
                Averages.update(levels(), span, present, count, steps);
            }
        }
    }

    @Override
    public Prediction forecast(Prediction before) {
        if (correction == null) {
            return before;
        }
        correction.earnTrust(DOUBTED_HOURS * stepsAnHour, TRUSTED_HOURS * stepsAnHour);
        double[] base = before.expected();
        double[] misses = misses();
        double[] levels = levels();
        long step = series.newest().step();
        double[] values = correction.forecast(base, horizon -> {
            double expected = site.expected(before.target(), step + horizon);
            return Double.isNaN(expected + base[horizon - 1])
                    ? null
                    : inputs(expected, base[horizon - 1], misses, levels);
        });

        return before.expecting(
                i -> Double.isNaN(values[i]) ? base[i] : before.scale().possible(values[i]));
    }

    private Inputs inputs(double expected, double base, double[] misses, double[] levels) {
        double usual = Math.abs(levels[HOURS.length - 1]) + 1e-3;
        var inputs = new Inputs()
                .weighted(3, expected - base)
                .weighted(1.5, miss)
                .add(base - series.newest().value(), expected - usual);
        for (int span = 0; span < HOURS.length; span++) {
            inputs.add(misses[span])
                    .weighted(1.5, expected * misses[span] / (Math.abs(levels[span]) + USUAL_SHARE * usual));
        }
        inputs.weighted(1.5, Double.isNaN(present) ? 0 : expected * miss / (Math.abs(present) + USUAL_SHARE * usual));
        inputs.weighted(0.5, usual);
        return inputs;
    }

    private double[] misses() {
        return memory.doubles("misses", HOURS.length);
    }

    private double[] levels() {
        return memory.doubles("levels", HOURS.length);
    }
}
