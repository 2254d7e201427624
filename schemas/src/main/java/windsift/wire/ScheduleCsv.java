package windsift.wire;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import windsift.avro.SchedulePeriod;
import windsift.avro.WindSchedule;
import windsift.schedule.Piece;
import windsift.step.StepLength;

/** Schedules as CSV, a row a period. */
public record ScheduleCsv(Unit unit, ZoneId zone) {
    public static final ScheduleCsv USUAL = new ScheduleCsv(Unit.KW, ZoneOffset.UTC);

    /** What a schedule can be given in. */
    public enum Unit {
        KW,
        MW,
        MWH;

        /** A period's mean power in kW, in this unit. */
        public double of(double kilowatts, SchedulePeriod period) {
            return switch (this) {
                case KW -> kilowatts;
                case MW -> kilowatts / 1000;
                case MWH ->
                    kilowatts
                            / 1000
                            * Duration.between(period.getStart(), period.getEnd())
                                    .toSeconds()
                            / 3600;
            };
        }
    }

    public static String header(List<Float> percents) {
        return percents.stream()
                .map(percent -> "," + labelOf(percent))
                .collect(Collectors.joining("", "unique_id,gate,ds,y,expected", "\n"));
    }

    /** Like {@code q05} or {@code q97.5}. */
    public static String labelOf(float percent) {
        return (percent < 10 ? "q0" : "q")
                + new BigDecimal(Float.toString(percent)).stripTrailingZeros().toPlainString();
    }

    /** The mean of a period's steps; NaN unless all were measured. */
    public static double deliveredIn(Instant start, Instant end, Map<Long, Float> measuredKw, StepLength length) {
        return Piece.meanOver(Piece.between(start, end, length), step -> measuredKw.getOrDefault(step, Float.NaN));
    }

    /** The function gives the mean power that was delivered in a period, or NaN. */
    public String rows(WindSchedule schedule, ToDoubleFunction<SchedulePeriod> deliveredKw) {
        var text = new StringBuilder();
        String start = Csv.text(schedule.getId().toString()) + "," + timeOf(schedule.getGate()) + ",";
        for (SchedulePeriod period : schedule.getPeriods()) {
            text.append(start).append(timeOf(period.getStart()));
            DoubleConsumer cell =
                    kilowatts -> Csv.appendNumber(text, unit.of(kilowatts, period), unit == Unit.KW ? 3 : 6);
            cell.accept(deliveredKw.applyAsDouble(period));
            cell.accept(period.getExpected());
            period.getQuantiles().forEach(cell::accept);
            text.append('\n');
        }
        return text.toString();
    }

    /** A local time has its offset, since an hour may come twice. */
    public String timeOf(Instant time) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
    }
}
