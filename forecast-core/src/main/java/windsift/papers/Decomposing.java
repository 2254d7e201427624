package windsift.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import windsift.decompose.Method;
import windsift.model.Explanation;
import windsift.model.Modes;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Recipe;
import windsift.model.Signal;
import windsift.targets.Observation;

/** The papers' scheme: decompose, forecast each mode from its own past, and sum. */
public record Decomposing(Method method) {
    private static final int PACF_VALUES = 1000;

    public Recipe eachMode(SignalModel model) {
        return parts(model, model, model);
    }

    /** One model for the first mode, one for each of the others, and one for the residue. */
    public Recipe parts(SignalModel first, SignalModel others, SignalModel residue) {
        return (past, memory) -> {
            List<Signal> signals = past.modes(method).signals();
            List<Predictor> parts = new ArrayList<>();
            for (int mode = 0; mode < signals.size(); mode++) {
                SignalModel model = mode == signals.size() - 1 ? residue : mode == 0 ? first : others;
                parts.add(model.of(signals.get(mode), past, memory.part("mode" + mode)));
            }
            return new Sum(parts);
        };
    }

    /** One kNN for the speed, with the lags of all modes as its features. */
    public Recipe knnOnAllModes() {
        return (past, memory) -> Learners.knn(past.modes(method).signals(), past.series()::value, past, memory);
    }

    /** LS-SVM for a weakly autocorrelated mode and AR-Kalman for any other. The choice is made at each retraining. */
    public static SignalModel lsSvmOrArByPacf() {
        return (signal, past, memory) -> new Predictor() {
            // Places in the stored route.
            private static final int PACF = 0;
            private static final int IS_WEAK = 1;

            private final Predictor weak = Learners.lsSvm().of(signal, past, memory.part("weak"));
            private final Predictor strong = Learners.arKalman().of(signal, past, memory.part("strong"));
            private final double[] route = memory.doubles("route", 2);

            @Override
            public void learn(Observation newest) {
                if (RetrainedPredictor.isDue(past)) {
                    route[PACF] = signal.lagOnePacf(past.series(), PACF_VALUES);
                    route[IS_WEAK] = Math.abs(route[PACF]) < Modes.WEAK_PACF ? 1 : 0;
                }
                strong.learn(newest);
                if (route[IS_WEAK] > 0) {
                    weak.learn(newest);
                }
            }

            @Override
            public double[] forecast() {
                return (usesWeak() ? weak : strong).forecast();
            }

            private boolean usesWeak() {
                return route[IS_WEAK] > 0 && weak.standIn().isEmpty();
            }

            @Override
            public void explain(Explanation explanation) {
                explanation.route(route[PACF], usesWeak() ? "lssvm" : "ar-kalman");
            }
        };
    }

    /** Forecasts that the signal will be zero. */
    public static SignalModel dropped() {
        return (signal, past, memory) ->
                () -> constant(past, -signal.at(past.series().now()));
    }

    /** Forecasts the signal's mean over the window. A residue that holds the wind's mean cannot simply be dropped. */
    public static SignalModel keptAsItsMean() {
        return (signal, past, memory) -> () -> constant(
                past,
                Arrays.stream(signal.latest(past.series(), past.settings().window()))
                                .average()
                                .orElseThrow()
                        - signal.at(past.series().now()));
    }

    private static double[] constant(Past past, double change) {
        var changes = new double[past.settings().horizon()];
        Arrays.fill(changes, change);
        return changes;
    }

    private record Sum(List<Predictor> parts) implements Predictor {
        @Override
        public void learn(Observation newest) {
            parts.forEach(part -> part.learn(newest));
        }

        @Override
        public double[] forecast() {
            double[] sum = parts.get(0).forecast();
            for (Predictor part : parts.subList(1, parts.size())) {
                double[] change = part.forecast();
                Arrays.setAll(sum, i -> sum[i] + change[i]);
            }
            // The modes cancel each other, so some of them alone are no forecast.
            return standIn().isEmpty() ? sum : new double[sum.length];
        }

        @Override
        public Optional<String> standIn() {
            return parts.stream().flatMap(part -> part.standIn().stream()).findFirst();
        }

        @Override
        public void explain(Explanation explanation) {
            parts.forEach(part -> part.explain(explanation));
        }
    }
}
