package windsift.model;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import windsift.learn.Averages;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Series;

/** Running summaries of a series, from which the models build their inputs. */
public final class Trends {
    /** How many steps a recent mean reflects. */
    public enum Span {
        S2(2),
        S3(3),
        S4(4),
        S12(12),
        S24(24),
        S48(48),
        S200(200);

        private final int steps;

        Span(int steps) {
            this.steps = steps;
        }
    }

    private static final Span[] SPANS = Span.values();

    // Places in the stored state. A jump is the absolute change from one step to the next.
    private static final int COUNT = 0;
    private static final int MEAN = 1;
    private static final int VARIANCE = 2;
    private static final int USUAL_JUMP = 3;
    private static final int DIRECTION_SIN = 4;
    private static final int DIRECTION_COS = 5;
    private static final int MEAN_ROOT = 6;

    /** The means over one span, as a view of their stored array. */
    private static final class RecentMeans {
        private static final int VALUE = 0;
        private static final int EAST = 1;
        private static final int NORTH = 2;
        private static final int JUMP = 3;

        private final double[] means;
        private final int steps;

        RecentMeans(Memory memory, Span span) {
            steps = span.steps;
            means = memory.doubles("last" + steps, 4);
        }

        void add(double value, double east, double north, double jump, int count) {
            Averages.update(means, VALUE, value, count, steps);
            Averages.update(means, EAST, east, count, steps);
            Averages.update(means, NORTH, north, count, steps);
            Averages.update(means, JUMP, jump, count, steps);
        }

        double value() {
            return means[VALUE];
        }

        double east() {
            return means[EAST];
        }

        double north() {
            return means[NORTH];
        }

        double jump() {
            return means[JUMP];
        }
    }

    private final Series series;
    private final StepLength length;
    private final double[] state;
    private final Map<Span, RecentMeans> recent = new EnumMap<>(Span.class);
    private double change;
    private double[] harmonics = new double[4];

    Trends(Memory memory, Series series, StepLength length) {
        this.series = series;
        this.length = length;
        state = memory.doubles("usual", 7);
        for (Span span : SPANS) {
            recent.put(span, new RecentMeans(memory, span));
        }
    }

    void advance() {
        Observation.Detail detail = series.newest().detail();
        int stretch = series.stretch();
        change = stretch > 1 ? value() - series.value(series.now() - 1) : 0;
        double magnitude = Math.sqrt((double) detail.east() * detail.east() + (double) detail.north() * detail.north());
        if (magnitude > 0) {
            // In a calm, or without a vane, the last direction is kept. Until there is one, both stay zero.
            state[DIRECTION_SIN] = detail.east() / magnitude;
            state[DIRECTION_COS] = detail.north() / magnitude;
        }
        if (series.newest().isTrusted() || state[COUNT] == 0) {
            double count = ++state[COUNT];
            double departure = value() - Averages.update(state, MEAN, value(), count, Averages.LONG);
            Averages.update(state, VARIANCE, departure * departure, count, Averages.LONG);
            Averages.update(state, MEAN_ROOT, Math.sqrt(value()), count, Averages.LONG);
            Averages.update(state, USUAL_JUMP, Math.abs(change), count, Averages.LONG);
        }
        double jump = stretch > 1 ? Math.abs(change) : usualJump();
        for (Span span : SPANS) {
            means(span).add(value(), east(), north(), jump, stretch);
        }
        harmonics = length.harmonicsOf(series.newest().step());
    }

    public double value() {
        return series.newest().value();
    }

    public double mean(Span span) {
        return means(span).value();
    }

    /** The change since the step before. */
    public double change() {
        return change;
    }

    /** The long-term mean. */
    public double usual() {
        return state[MEAN];
    }

    /** The long-term standard deviation. It is never zero. */
    public double deviation() {
        return Math.sqrt(state[VARIANCE] + 0.01);
    }

    /** The value minus its long-term mean. */
    public double level() {
        return value() - state[MEAN];
    }

    /** The square root of the value, minus the long-term mean of that root. */
    public double rootLevel() {
        return Math.sqrt(value()) - state[MEAN_ROOT];
    }

    /** The level in standard deviations. */
    public double standardLevel() {
        return level() / deviation();
    }

    /** The recent mean of the absolute change from step to step. */
    public double jump(Span span) {
        return means(span).jump();
    }

    /** The long-term mean of the absolute change from step to step. */
    public double usualJump() {
        return state[USUAL_JUMP];
    }

    /** Whether a vane has given a direction yet. */
    public boolean hasDirection() {
        return state[DIRECTION_SIN] != 0 || state[DIRECTION_COS] != 0;
    }

    public double directionSin() {
        return state[DIRECTION_SIN];
    }

    public double directionCos() {
        return state[DIRECTION_COS];
    }

    public double east() {
        return value() * state[DIRECTION_SIN];
    }

    public double east(Span span) {
        return means(span).east();
    }

    public double north() {
        return value() * state[DIRECTION_COS];
    }

    public double north(Span span) {
        return means(span).north();
    }

    /** How far the wind has veered: the part of its recent mean vector that lies across its present direction. */
    public double turn(Span span) {
        return east(span) * state[DIRECTION_COS] - north(span) * state[DIRECTION_SIN];
    }

    /** The sine and cosine of the step's phase in the day, then of twice that phase. Long steps use the year. */
    public double[] harmonics() {
        return harmonics.clone();
    }

    /** The sine of the step's phase in the day, or in the year for long steps. */
    double cycleSin() {
        return harmonics[0];
    }

    double cycleCos() {
        return harmonics[1];
    }

    private RecentMeans means(Span span) {
        return requireNonNull(recent.get(span));
    }
}
