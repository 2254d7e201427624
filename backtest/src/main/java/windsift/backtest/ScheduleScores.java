package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindSchedule;
import windsift.forecast.Settings;
import windsift.schedule.Band;
import windsift.schedule.Schedule;
import windsift.schedule.UsualPower;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.wire.ScheduleCsv;

/** Scores one plant's schedules as a buyer would, beside what the plant usually gives and each source through a plain power curve. Errors are in kW. */
final class ScheduleScores {
    static final String SCHEDULE = "schedule";
    static final String USUAL = "climatology";
    static final int HOURS_A_LEAD = 6;

    /** The climatology is worked out again after so long. */
    private static final Duration USUAL_LIFE = Duration.ofDays(7);

    /** The sums of one forecaster's errors over some periods. */
    static final class Errors {
        long count;
        double absolute;
        double squares;
        double pinball;
        double within;

        /** A single value has neither a pinball loss nor an interval. */
        void add(double outcome, double value) {
            count++;
            absolute += Math.abs(outcome - value);
            squares += (outcome - value) * (outcome - value);
            pinball = Double.NaN;
            within = Double.NaN;
        }

        /** The median is what one bids to miss the least, and the expected value what one bids to be right on average. */
        void add(double outcome, double expected, DoubleUnaryOperator quantile, double pinballLoss) {
            count++;
            absolute += Math.abs(outcome - quantile.applyAsDouble(0.5));
            squares += (outcome - expected) * (outcome - expected);
            within += outcome >= quantile.applyAsDouble(0.1) && outcome <= quantile.applyAsDouble(0.9) ? 1 : 0;
            pinball += pinballLoss;
        }
    }

    final String id;
    final List<Float> percents;

    /** The schedule, the climatology, and then the sources. */
    final Map<String, Errors> byForecaster = new LinkedHashMap<>();

    final Map<YearMonth, Errors> byMonth = new TreeMap<>();

    /** By the first hour of each span of leads from the gate. */
    final Map<Long, Errors> byLead = new TreeMap<>();

    /** By quantile, how many outcomes were below it.  */
    final double[] below;

    private final Settings settings;
    private final double[] levels;
    private @Nullable Distribution usual;
    private double[] usualQuantiles = {};
    private Instant usualUntil = Instant.MIN;
    private double capacityKw;
    private boolean isRated;

    ScheduleScores(String id, Settings settings) {
        this.id = id;
        this.settings = settings;
        percents = settings.market().quantiles();
        levels = percents.stream().mapToDouble(percent -> percent / 100.0).toArray();
        below = new double[percents.size()];
        List.of(SCHEDULE, USUAL).forEach(name -> byForecaster.put(name, new Errors()));
    }

    /** The record has the quantiles as they are published. */
    void add(Schedule schedule, WindSchedule record, NavigableMap<Long, Float> measuredKw) {
        StepLength length = settings.step();
        Instant gate = schedule.call().gate();
        isRated = schedule.isRated();
        capacityKw = isRated ? schedule.highestKw() : Math.max(capacityKw, schedule.highestKw());
        if (usual == null || !gate.isBefore(usualUntil)) {
            usual = UsualPower.among(
                    measuredKw
                            .subMap(length.indexOf(gate.minus(UsualPower.MEMORY)), length.indexOf(gate))
                            .values(),
                    schedule.highestKw());
            usualQuantiles = Arrays.stream(levels).map(usual::quantile).toArray();
            usualUntil = gate.plus(USUAL_LIFE);
        }
        for (int place = 0; place < schedule.periods().size(); place++) {
            Schedule.Period period = schedule.periods().get(place);
            double outcome = ScheduleCsv.deliveredIn(period.start(), period.end(), measuredKw, length);
            if (Double.isNaN(outcome)) {
                continue;
            }
            Band power = period.power();
            double[] quantiles = record.getPeriods().get(place).getQuantiles().stream()
                    .mapToDouble(kilowatts -> kilowatts)
                    .toArray();
            double loss = pinballOf(outcome, quantiles);
            Stream.of(
                            errorsOf(SCHEDULE),
                            byMonth.computeIfAbsent(
                                    YearMonth.from(
                                            requireNonNull(schedule.call().day())),
                                    absent -> new Errors()),
                            byLead.computeIfAbsent(
                                    Duration.between(gate, period.start()).toHours() / HOURS_A_LEAD * HOURS_A_LEAD,
                                    absent -> new Errors()))
                    .forEach(errors -> errors.add(outcome, power.expected(), power::quantile, loss));
            errorsOf(USUAL).add(outcome, usual.expected(), usual::quantile, pinballOf(outcome, usualQuantiles));
            new TreeMap<>(period.plainKw())
                    .forEach((source, kilowatts) ->
                            errorsOf("plain curve on " + source).add(outcome, kilowatts));
            countBelow((float) outcome, power, quantiles);
        }
    }

    Errors errorsOf(String forecaster) {
        return byForecaster.computeIfAbsent(forecaster, absent -> new Errors());
    }

    /** The stated one, or else the highest power. */
    double capacityKw() {
        return capacityKw;
    }

    boolean isRated() {
        return isRated;
    }

    private double pinballOf(double outcome, double[] quantiles) {
        double sum = 0;
        for (int i = 0; i < levels.length; i++) {
            sum += (outcome - quantiles[i]) * (outcome < quantiles[i] ? levels[i] - 1 : levels[i]);
        }
        return sum / levels.length;
    }

    /** Where many quantiles equal the outcome, as in a calm, it is taken to lie anywhere among their levels. */
    private void countBelow(float outcome, Band power, double[] quantiles) {
        double[] tied = Arrays.stream(quantiles).noneMatch(quantile -> (float) quantile == outcome)
                ? new double[0]
                : IntStream.range(0, 100)
                        .mapToDouble(i -> (i + 0.5) / 100)
                        .filter(level -> (float) power.quantile(level) == outcome)
                        .toArray();
        for (int i = 0; i < levels.length; i++) {
            boolean isTied = tied.length > 1 && (float) quantiles[i] == outcome;
            below[i] += isTied
                    ? Math.max(0, Math.min(1, (levels[i] - tied[0]) / (tied[tied.length - 1] - tied[0])))
                    : outcome < quantiles[i] ? 1 : 0;
        }
    }
}
