package windsift.output;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.ForecastStatus;
import windsift.avro.GustForecast;
import windsift.avro.HorizonForecast;
import windsift.avro.PowerForecast;
import windsift.avro.WindForecast;
import windsift.forecast.Settings;
import windsift.wire.Thresholds;

/**
 * The forecast CSV, in statsforecast's layout: a row for each step and horizon, and a group of columns for each model.
 *
 * @param warning text for an extra last column, repeated in every row; empty for no such column
 */
public record ForecastCsv(List<String> models, boolean power, List<Float> thresholds, String warning, boolean gusts) {
    private static final int DECIMALS = 4;
    private static final List<String> SPEED_SUFFIXES =
            List.of("", "-lo-80", "-hi-80", "-lo-90", "-hi-90", "-lo-50", "-hi-50");
    private static final List<String> GUST_SUFFIXES = List.of("-gust", "-gust-lo-80", "-gust-hi-80");
    static final List<String> POWER_SUFFIXES = List.of("-power", "-power-lo-80", "-power-hi-80");

    /** A layout without gusts. */
    public ForecastCsv(List<String> models, boolean power, List<Float> thresholds, String warning) {
        this(models, power, thresholds, warning, false);
    }

    public static ForecastCsv of(List<String> models, Settings settings, String warning) {
        return new ForecastCsv(models, settings.hasPowerCurves(), settings.thresholds(), warning);
    }

    /** This layout with the columns that sensors need which report gusts, or power. */
    public ForecastCsv with(boolean hasGusts, boolean hasPower) {
        return new ForecastCsv(models, power || hasPower, thresholds, warning, gusts || hasGusts);
    }

    /**
     * The layout for a forecast from the topic. So that the header changes seldom, the columns are named after the chosen model while another stands in, a fallback keeps the previous
     * layout's model name, and the columns of power and gusts stay once they have appeared.
     */
    public static ForecastCsv fitting(WindForecast forecast, @Nullable ForecastCsv before) {
        HorizonForecast first = forecast.getHorizons().get(0);
        return new ForecastCsv(
                before != null && forecast.getStatus() == ForecastStatus.FALLBACK
                        ? before.models
                        : List.of(requireNonNullElse(forecast.getStandsInFor(), forecast.getModel())
                                .toString()),
                first.getPower() != null || (before != null && before.power),
                first.getExceedances().stream().map(Exceedance::getThreshold).toList(),
                "",
                first.getGust() != null || (before != null && before.gusts));
    }

    /** A threshold as it is written in column names: 25, or 12.5. */
    public static String label(float threshold) {
        return Thresholds.label(threshold);
    }

    public String header() {
        var line = new StringBuilder("unique_id,cutoff,ds,y");
        for (String model : models) {
            Stream.of(
                            SPEED_SUFFIXES.stream(),
                            POWER_SUFFIXES.stream().filter(suffix -> power),
                            thresholds.stream().map(threshold -> "-above-" + label(threshold)),
                            GUST_SUFFIXES.stream().filter(suffix -> gusts),
                            thresholds.stream()
                                    .filter(threshold -> gusts)
                                    .map(threshold -> "-gust-above-" + label(threshold)))
                    .flatMap(suffixes -> suffixes)
                    .forEach(suffix -> line.append(',').append(Csv.text(model + suffix)));
        }
        return line.append(warning.isEmpty() ? "\n" : ",protocol\n").toString();
    }

    public String rows(Issue issue) {
        String start = Csv.text(issue.first().getSensorId().toString())
                + ','
                + issue.first().getCutoff()
                + ',';
        String end = warning.isEmpty() ? "\n" : "," + Csv.text(warning) + "\n";
        var rows = new StringBuilder(128 * issue.outcomes().length);
        for (int i = 0; i < issue.outcomes().length; i++) {
            rows.append(start).append(issue.first().getHorizons().get(i).getTarget());
            append(rows, issue.outcomes()[i]);
            for (WindForecast forecast : issue.byModel()) {
                HorizonForecast h = forecast.getHorizons().get(i);
                append(rows, h.getSpeed(), h.getQ10(), h.getQ90(), h.getQ05(), h.getQ95(), h.getQ25(), h.getQ75());
                PowerForecast kilowatts = h.getPower();
                if (kilowatts != null && power) {
                    append(rows, kilowatts.getExpected(), kilowatts.getQ10(), kilowatts.getQ90());
                } else if (power) {
                    rows.append(",".repeat(POWER_SUFFIXES.size()));
                }
                h.getExceedances().forEach(above -> append(rows, above.getProbability()));
                if (gusts) {
                    appendGust(rows, h.getGust());
                }
            }
            rows.append(end);
        }
        return rows.toString();
    }

    private void appendGust(StringBuilder rows, @Nullable GustForecast gust) {
        if (gust == null) {
            rows.append(",".repeat(GUST_SUFFIXES.size() + thresholds.size()));
        } else {
            append(rows, gust.getExpected(), gust.getQ10(), gust.getQ90());
            gust.getExceedances().forEach(above -> append(rows, above.getProbability()));
        }
    }

    static void append(StringBuilder rows, float... values) {
        for (float value : values) {
            Csv.appendNumber(rows, value, DECIMALS);
        }
    }
}
