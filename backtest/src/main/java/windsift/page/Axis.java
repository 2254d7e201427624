package windsift.page;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import windsift.output.TextTable;

/** A linear scale from values to pixels, with ticks at round values. */
record Axis(double low, double high, double fromPixel, double toPixel) {
    private static final double DAY = 86_400;
    private static final double YEAR = 365.2425 * DAY;
    private static final double[] TIME_STEPS = {
        1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600, DAY, 2 * DAY, 4 * DAY,
        7 * DAY, 14 * DAY, YEAR / 12, YEAR / 4, YEAR / 2, YEAR, 2 * YEAR, 5 * YEAR, 10 * YEAR, 20 * YEAR, 50 * YEAR
    };

    static Axis over(DoubleSummaryStatistics values, double fromPixel, double toPixel) {
        if (values.getCount() == 0) {
            return new Axis(0, 1, fromPixel, toPixel);
        }
        double margin = values.getMax() - values.getMin() < 1e-9 ? 1 : 0;
        return new Axis(values.getMin() - margin, values.getMax() + margin, fromPixel, toPixel);
    }

    double pixel(double value) {
        return fromPixel + (value - low) / (high - low) * (toPixel - fromPixel);
    }

    /** The value and label of each tick. Ticks are at least the given number of pixels apart, unless that leaves too few to read a scale from. */
    Map<Double, String> ticks(double pixelsApart, boolean epochSeconds) {
        double smallestStep = (high - low) * pixelsApart / Math.abs(toPixel - fromPixel);
        double step = stepFor(smallestStep, epochSeconds);
        Map<Double, String> ticks = new LinkedHashMap<>();
        for (double tick = Math.ceil(low / step - 1e-9); tick * step <= high + 1e-9 * step; tick++) {
            ticks.put(
                    tick * step,
                    epochSeconds
                            ? time(tick * step, step)
                            : TextTable.number(tick * step, (int) Math.max(0, -Math.floor(Math.log10(step)))));
        }
        return ticks;
    }

    private double stepFor(double smallestStep, boolean epochSeconds) {
        double power = Math.pow(10, Math.floor(Math.log10(smallestStep)));
        double[] round = epochSeconds
                ? TIME_STEPS
                : DoubleStream.of(0.2, 0.5, 1, 2, 5, 10)
                        .map(factor -> factor * power)
                        .toArray();
        int place =
                (int) Arrays.stream(round).filter(step -> step < smallestStep).count();
        if (place == round.length) {
            return smallestStep;
        }
        while (place > 0 && Math.floor(high / round[place]) - Math.ceil(low / round[place]) < 1) {
            place--;
        }
        return round[place];
    }

    private static String time(double epochSeconds, double step) {
        // Ticks are spaced by the mean length of a month or year, so one may fall a day or two before the month starts.
        // Adding four days gives it the right label.
        boolean calendar = step > 20 * DAY;
        String pattern = calendar ? "yyyy-MM" : step >= DAY ? "yyyy-MM-dd" : step >= 60 ? "MM-dd HH:mm" : "HH:mm:ss";
        Instant time = Instant.ofEpochSecond((long) (epochSeconds + (calendar ? 4 * DAY : 0)));
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(time.atOffset(ZoneOffset.UTC));
    }
}
