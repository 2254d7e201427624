package windsift.training;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import windsift.prior.PriorModel;
import windsift.prior.PriorPart;
import windsift.prior.PriorWeights;

/** Takes the place of the part that is being trained, for one sensor. It corrects nothing, and keeps the examples. */
final class ExampleRecorder implements PriorModel {
    // These keep a sensor in a dead calm from outweighing all others.
    private static final double LEAST_MEAN_SQUARE = 0.05;
    private static final double LEAST_WIDTH = 0.05;

    /** The first steps matter most. */
    private static final double HALF_WEIGHT_AGE = 500;

    private record Key(long row, int horizon) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Example(double age, double uncorrected, double[] inputs, double left) {}

    private final Map<Key, Example> waiting = new HashMap<>();
    private final Map<Integer, List<Example>> byHorizon = new HashMap<>();

    @Override
    public double correction(double horizon, double age, double[] inputs) {
        return 0;
    }

    @Override
    public void onForecast(long row, int horizon, double age, double uncorrected, double[] inputs) {
        if (PriorWeights.HORIZONS.contains(horizon)) {
            waiting.put(new Key(row, horizon), new Example(age, uncorrected, inputs, Double.NaN));
        }
    }

    @Override
    public void onOutcome(long row, int horizon, double left) {
        Example issued = waiting.remove(new Key(row, horizon));
        if (issued != null) {
            byHorizon
                    .computeIfAbsent(horizon, absent -> new ArrayList<>())
                    .add(new Example(issued.age(), issued.uncorrected(), issued.inputs(), left));
        }
    }

    /** Adds its examples to a part's regression. */
    void addTo(NormalEquations equations, PriorPart part) {
        byHorizon.forEach((horizon, examples) -> {
            double meanSquare =
                    examples.stream().mapToDouble(it -> it.left() * it.left()).sum() / examples.size();
            for (Example it : examples) {
                double weight = weightOf(it, part, meanSquare) / (1 + it.age() / HALF_WEIGHT_AGE);
                equations.add(PriorWeights.HORIZONS.indexOf(horizon), it.age(), it.inputs(), it.left(), weight);
            }
        });
    }

    /** Errors count relative to their usual size, as they do in a skill. Those of the neighbours' parts are on such a scale already. */
    private static double weightOf(Example example, PriorPart part, double meanSquare) {
        return switch (part) {
            case SPEED, WEATHER -> 1 / (meanSquare + LEAST_MEAN_SQUARE);
            case SPREAD, WEATHER_SPREAD -> 1 / (example.uncorrected() + LEAST_WIDTH);
            case NEIGHBOURS, NEIGHBOURS_POWER -> 1;
        };
    }
}
