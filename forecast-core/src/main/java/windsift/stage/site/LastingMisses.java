package windsift.stage.site;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import windsift.learn.Averages;
import windsift.learn.KalmanRegression;
import windsift.schedule.Misses;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.targets.Distribution;
import windsift.targets.ErrorHistogram;
import windsift.targets.Scale;
import windsift.targets.Target;

/**
 * What the site model's misses say of the days to come, whatever the horizon: how much of the recent ones lasts at each lead, and how the outcomes then lie
 * around the corrected value. Leads are in hours from the last that was measured.
 */
final class LastingMisses {
    /** The spans over which misses are averaged. */
    private static final double[] HOURS = {1, 4, 24, 100, 500};

    private static final int SPANS = HOURS.length;
    private static final int INPUTS = 2 * SPANS + 2;
    private static final int[] LEADS = {1, 2, 4, 8, 16, 32, 96};
    private static final int LAST_LEAD = LEADS[LEADS.length - 1];

    /** The shapes of the errors are learned at the lead in this place. */
    private static final int TYPICAL = 4;

    /** Errors are lopsided near both ends of the range, so each of so many levels has a shape of its own. */
    private static final int LEVELS = 7;

    private static final double STRONG_WIND = 20;
    private static final double CALM = 0.002;
    private static final KalmanRegression.Prior PRIOR = KalmanRegression.Prior.ofPenalty(60, 5e-5);

    /** What the site usually gives counts as much as this share of a span's own hours, so that a calm says little. */
    private static final double USUAL_SHARE = 0.3;

    // The mean absolute error on the scale before any is known, and how many hours that guess counts for.
    private static final double FIRST_WIDTH = 0.3;
    private static final int FIRST_WIDTH_HOURS = 24;

    // The columns of a row, which is of one hour: its number in two parts that a float holds, its error, and then
    // the misses and the levels by span.
    private static final int HIGH_HOUR = 0;
    private static final int LOW_HOUR = 1;
    private static final int ERROR = 2;
    private static final int MISSES = 3;
    private static final int EXPECTED = MISSES + SPANS;
    private static final int LOW_BITS = 20;

    private final Target target;
    private final Table rows;
    private final List<KalmanRegression> regressions;
    private final List<ErrorHistogram> shapes;

    /** By place, how far the width has moved from the first guess. */
    private final double[] widths;

    LastingMisses(Target target, Memory memory) {
        this.target = target;
        rows = memory.table("rows", EXPECTED + SPANS, Misses.MOST_HOURS);
        regressions = Arrays.stream(LEADS)
                .mapToObj(lead -> new KalmanRegression(memory.part("lead" + lead), PRIOR.forInputs(INPUTS)))
                .toList();
        shapes = ErrorHistogram.at(
                IntStream.generate(() -> LEADS[TYPICAL]).limit(LEVELS).toArray(), memory);
        widths = memory.doubles("widths", LEADS.length);
    }

    /** Takes an hour's outcome, and what was expected of it before the model had learned it. */
    void learn(long hour, SiteFit.Guess guess, double outcome, Scale scale) {
        double expected = scale.possible(guess.value());
        double[] row = next(hour, expected, outcome);
        for (int place = 0; place < LEADS.length && rows.newest() + 1 >= LEADS[place]; place++) {
            double[] then = read(rows.newest() + 1 - LEADS[place]);
            // Hours without an outcome make the lead longer than it is meant to be.
            if (Math.abs(hour - hourOf(then)) <= 2L * LEADS[place]) {
                double[] inputs = inputs(then, expected, scale);
                double value = scale.possible(
                        expected + usualIn(then, scale) * regressions.get(place).predict(inputs));
                double error = (scale.to(outcome) - scale.to(value)) / guess.doubt();
                if (place == TYPICAL) {
                    // A calm gives nothing, however far the wind has fallen short.
                    boolean isCalm = outcome <= CALM * scale.highest() && target == Target.POWER;
                    shapes.get((int) Math.round(levelOf(value, scale)))
                            .add(isCalm ? Double.NEGATIVE_INFINITY : error / widthAt(place));
                    row[ERROR] = outcome - value;
                }
                Averages.update(
                        widths,
                        place,
                        Math.abs(error) - FIRST_WIDTH,
                        (double) rows.newest() + FIRST_WIDTH_HOURS,
                        Averages.LONG);
                regressions.get(place).learn(inputs, (outcome - expected) / usualIn(then, scale));
            }
        }
        rows.append(row);
    }

    /** The row that it would add for an hour; its last if the miss is unknown. */
    double[] next(long hour, double expected, double outcome) {
        double[] row = rows.newest() < 0 ? new double[rows.width()] : read(rows.newest());
        if (!Double.isNaN(outcome - expected)) {
            row[HIGH_HOUR] = (double) (hour >> LOW_BITS);
            row[LOW_HOUR] = (double) (hour & ((1 << LOW_BITS) - 1));
            row[ERROR] = Double.NaN;
            for (int span = 0; span < SPANS; span++) {
                Averages.update(row, MISSES + span, outcome - expected, rows.newest() + 2.0, HOURS[span]);
                Averages.update(row, EXPECTED + span, expected, rows.newest() + 2.0, HOURS[span]);
            }
        }
        return row;
    }

    /** The distribution of an hour's outcome, as it is seen from a row. Beyond the last lead, the correction fades. */
    Distribution at(long hour, SiteFit.Guess guess, double[] row, Scale scale) {
        double lead = Math.max(1, hour - hourOf(row));
        double expected = scale.possible(guess.value());
        double[] inputs = inputs(row, expected, scale);
        double value = scale.possible(expected
                + Math.min(1, LAST_LEAD / lead)
                        * usualIn(row, scale)
                        * atLead(lead, place -> regressions.get(place).predict(inputs)));
        double width = guess.doubt() * atLead(lead, this::widthAt);
        double level = levelOf(value, scale);
        Distribution lower = shapes.get((int) level).around(scale, value, width);
        Distribution upper = shapes.get((int) Math.ceil(level)).around(scale, value, width);
        return lower.movedTowards(upper, level % 1);
    }

    Misses misses() {
        NavigableMap<Long, Double> byHour = new TreeMap<>();
        LongStream.rangeClosed(Math.max(rows.oldest(), rows.newest() + 1 - Misses.MOST_HOURS), rows.newest())
                .mapToObj(this::read)
                .forEach(row -> byHour.put(hourOf(row), row[ERROR]));
        return Misses.of(byHour);
    }

    private static double[] inputs(double[] row, double expected, Scale scale) {
        double usual = usualIn(row, scale);
        var inputs = new double[INPUTS];
        for (int span = 0; span < SPANS; span++) {
            inputs[span] = row[MISSES + span] / usual;
            // Turbines that are down cost more in a strong wind.
            inputs[SPANS + span] = inputs[span] * expected / (Math.abs(row[EXPECTED + span]) + USUAL_SHARE * usual);
        }
        inputs[2 * SPANS] = 0.3 * (expected / usual - 1);
        inputs[2 * SPANS + 1] = 0.3;
        return inputs;
    }

    /** It is never near zero. */
    private static double usualIn(double[] row, Scale scale) {
        return Math.abs(row[EXPECTED + SPANS - 1]) + 0.02 * Math.abs(scale.highest()) + 1e-3;
    }

    private static double atLead(double lead, IntToDoubleFunction byPlace) {
        int place = 0;
        while (place < LEADS.length - 2 && LEADS[place + 1] <= lead) {
            place++;
        }
        double part = Math.min(1, (lead - LEADS[place]) / (LEADS[place + 1] - LEADS[place]));
        return (1 - part) * byPlace.applyAsDouble(place) + part * byPlace.applyAsDouble(place + 1);
    }

    private double widthAt(int place) {
        return Math.max(1e-3, FIRST_WIDTH + widths[place]);
    }

    /** From 0 to the last, evenly on the scale. */
    private double levelOf(double value, Scale scale) {
        double top = target == Target.POWER ? scale.highest() : STRONG_WIND;
        double share = (scale.to(value) - scale.to(0)) / (scale.to(top) - scale.to(0) + 1e-9);
        return (LEVELS - 1) * Math.max(0, Math.min(1, share));
    }

    private double[] read(long row) {
        return rows.read(row, new double[rows.width()]);
    }

    private static long hourOf(double[] row) {
        return ((long) row[HIGH_HOUR] << LOW_BITS) + (long) row[LOW_HOUR];
    }
}
