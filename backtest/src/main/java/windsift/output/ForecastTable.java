package windsift.output;

import java.time.Duration;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.step.Durations;
import windsift.targets.Target;

/** Forecasts as one line each, for a terminal. */
public final class ForecastTable {
    private static final String START = "%-24s %-20s %-14s ";
    private static final String FORECAST = "forecast (80% interval)";

    private ForecastTable() {}

    /** The header for the rows of sensors, or for those of farms and meters. */
    public static String header(Target first) {
        return first == Target.SPEED
                ? String.format(Locale.ROOT, START + "%5s   %s%n", "sensor", "cutoff", "status", "m/s", FORECAST)
                : String.format(
                        Locale.ROOT, START + "%8s   %s%n", "farm or meter", "cutoff", "status", "power", FORECAST);
    }

    /** The first target at a few horizons, and then any gust and power that a sensor expects in the next step. */
    public static String row(Forecast forecast) {
        Target first = forecast.firstTarget();
        DoubleFunction<String> number = value ->
                first == Target.SPEED ? String.format(Locale.ROOT, "%4.1f", value) : TextTable.number(value, 0);
        var line = new StringBuilder(String.format(
                Locale.ROOT,
                START + "%5s%s",
                printable(forecast.id()),
                forecast.cutoff(),
                forecast.status().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                number.apply(forecast.measured().of(first)),
                first == Target.SPEED ? "" : " kW"));
        int last = forecast.horizons().size();
        IntStream.of(1, 6, last).filter(horizon -> horizon <= last).distinct().forEach(horizon -> {
            Forecast.Horizon at = forecast.horizons().get(horizon - 1);
            Estimate.Quantiles quantiles = at.of(first).quantiles();
            String lead = forecast.step().isMonth()
                    ? horizon + "mo"
                    : Durations.format(Duration.between(forecast.cutoff(), at.target()));
            line.append("   +%s %s (%s to %s)"
                    .formatted(
                            lead,
                            number.apply(at.expected(first)),
                            number.apply(quantiles.q10()),
                            number.apply(quantiles.q90())));
        });
        Forecast.Horizon next = forecast.horizons().get(0);
        if (forecast.has(Target.GUST)) {
            line.append("   next gust " + number.apply(next.expected(Target.GUST)));
        }
        if (first != Target.POWER
                && forecast.has(Target.POWER)
                && !Float.isNaN(forecast.measured().of(Target.POWER))) {
            line.append("   next " + TextTable.number(next.expected(Target.POWER), 0) + " kW");
        }
        int missing = forecast.basis().missing().size();
        return line + (missing == 0 ? "" : "   " + missing + " missing") + "\n";
    }

    /** Replaces control characters, so that text from a record or a file cannot send commands to the terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
