package windsift.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.learn.KalmanRegression.Prior;
import windsift.model.ForecastCombiner.Member;
import windsift.state.Memory;
import windsift.targets.Observation;

/** The default model: several forecasts, weighted by how each has lately done at this site and horizon. */
public final class Auto implements Predictor {
    // A Kalman weight remembers about 1 / √drift steps: some 7,000 in the steady model, and 700 in the recent one,
    // which follows the season.
    private static final Prior STEADY = new Prior(1.25e-3, 2e-8);
    private static final Prior RECENT = new Prior(3e-3, 2e-6);

    private static final String COMBINATION = "combination";

    private final int horizons;
    private final Predictor steady;
    private final Predictor recent;
    private final AnalogueCorrector analogues;
    private final @Nullable Predictor hybrid;
    private final ForecastCombiner combiner;

    private Auto(Past past, Memory memory, boolean withHybrid) {
        horizons = past.settings().horizon();
        Signal speed = past.series()::value;
        steady = steady(past, memory.part("steady"));
        recent = new KalmanPredictor(
                past, memory.part("recent"), speed, WindInputs.CORE_COUNT, () -> WindInputs.core(past), RECENT);
        analogues = new AnalogueCorrector(
                past, memory.part("analogues"), WindInputs.WEATHER_COUNT, () -> WindInputs.weather(past));
        hybrid = withHybrid ? new Hybrid(past.sinceHandover(), memory.part("hybrid")) : null;
        List<Member> members = new ArrayList<>(List.of(
                new Member("persistence", 0.1),
                new Member("ar-kalman", 1),
                new Member("ar-kalman-recent", 0.7),
                new Member("knn", 1)));
        if (withHybrid) {
            members.add(new Member("hybrid", 0.3));
        }
        combiner = new ForecastCombiner(past, memory.part(COMBINATION), members);
    }

    public static Recipe recipe(boolean withHybrid) {
        return new Recipe() {
            @Override
            public Predictor build(Past past, Memory memory) {
                return new Auto(past, memory, withHybrid);
            }

            @Override
            public boolean extendsLight() {
                return true;
            }
        };
    }

    /** Makes the memory of {@code light} one of {@code auto}, which has one more member to weigh. */
    public static void takeOver(Memory memory) {
        memory.part(COMBINATION).remove("");
    }

    /** The linear member with the long memory, which does most of the work at little cost. */
    public static Predictor steady(Past past, Memory memory) {
        return new KalmanPredictor(
                past, memory, past.series()::value, WindInputs.ALL_COUNT, () -> WindInputs.all(past), STEADY);
    }

    @Override
    public void learn(Observation newest) {
        steady.learn(newest);
        recent.learn(newest);
        if (hybrid != null) {
            hybrid.learn(newest);
        }
        combiner.learn();
    }

    @Override
    public double[] forecast() {
        double[] linear = steady.forecast();
        List<double[]> changes =
                new ArrayList<>(List.of(new double[horizons], linear, recent.forecast(), analogues.correct(linear)));
        if (hybrid != null) {
            changes.add(hybrid.forecast());
        }
        return combiner.forecast(changes);
    }

    @Override
    public void explain(Explanation explanation) {
        if (hybrid != null) {
            hybrid.explain(explanation);
        }
        combiner.explain(explanation);
    }
}
