package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import windsift.targets.RunBasis;

/** Scores the weather model as it is, a model without it, and their blend, on the same forecasts: those that a run covers. */
final class WeatherGain {
    /** What is compared. */
    enum Source {
        RUN("weather model", "skill-run"),
        OWN("%s without it", "skill-own"),
        BLEND("%s with it", "skill-blend");

        private final String label;
        final String column;

        Source(String label, String column) {
            this.label = label;
            this.column = column;
        }

        String labelFor(String model) {
            return label.replace("%s", model);
        }

        private double speedIn(RunBasis basis, double blend) {
            return switch (this) {
                case RUN -> basis.runSpeed();
                case OWN -> basis.own();
                case BLEND -> blend;
            };
        }
    }

    private final Map<Source, double[]> squares = new EnumMap<>(Source.class);
    private final double[] persistenceSquares;
    private final long[] covered;

    WeatherGain(int horizons) {
        Stream.of(Source.values()).forEach(source -> squares.put(source, new double[horizons]));
        persistenceSquares = new double[horizons];
        covered = new long[horizons];
    }

    /** Scores one horizon of a forecast whose cutoff had the speed {@code last}. */
    void add(int horizon, double last, RunBasis basis, double blend, double outcome) {
        covered[horizon - 1]++;
        persistenceSquares[horizon - 1] += square(last - outcome);
        squares.forEach((source, sums) -> sums[horizon - 1] += square(source.speedIn(basis, blend) - outcome));
    }

    boolean isEmpty() {
        return Arrays.stream(covered).allMatch(count -> count == 0);
    }

    /** How many of the scored forecasts a run covered. */
    long covered(int horizon) {
        return covered[horizon - 1];
    }

    /** By how many percent the RMSE is below that of persistence; NaN if no run reached that far. */
    double skill(Source source, int horizon) {
        double persistence = persistenceSquares[horizon - 1];
        return persistence > 0
                ? 100 * (1 - Math.sqrt(requireNonNull(squares.get(source))[horizon - 1] / persistence))
                : Double.NaN;
    }

    /** The mean over the series that have a value. */
    static double meanSkill(List<SeriesResult> series, int model, Source source, int horizon) {
        return series.stream()
                .mapToDouble(one -> one.models().get(model).weather().skill(source, horizon))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    static boolean isIn(List<SeriesResult> series) {
        return series.stream().anyMatch(one -> !one.models().get(0).weather().isEmpty());
    }

    private static double square(double value) {
        return value * value;
    }
}
