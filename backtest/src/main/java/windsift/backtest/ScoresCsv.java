package windsift.backtest;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import windsift.wire.Csv;
import windsift.wire.Thresholds;

/** Every measure by id, model and horizon. Errors are in m/s, or in kW. The names of the models of gusts and power end in {@code -gust} and {@code -power}. */
public final class ScoresCsv {
    private static final int DECIMALS = 6;

    private ScoresCsv() {}

    public static String of(Plan plan, Results results) {
        List<SeriesResult> speeds = results.of(Kind.SPEED);
        List<Float> thresholds =
                speeds.isEmpty() ? List.of() : speeds.get(0).settings().thresholds();
        List<WeatherGain.Source> sources = WeatherGain.isIn(speeds) ? List.of(WeatherGain.Source.values()) : List.of();
        var csv = new StringBuilder("unique_id,model,horizon,count");
        Stream.of(Measure.values()).forEach(measure -> csv.append(',').append(measure.label.toLowerCase(Locale.ROOT)));
        thresholds.forEach(threshold -> csv.append(",brier-").append(Thresholds.label(threshold)));
        sources.forEach(source -> csv.append(',').append(source.column));
        csv.append(",seconds,protocol\n");
        for (SeriesResult series : results.all()) {
            for (int model = 0; model < plan.models().size(); model++) {
                ModelResult result = series.models().get(model);
                for (int horizon = 1; horizon <= series.settings().horizon(); horizon++) {
                    csv.append(String.join(
                            ",",
                            Csv.text(series.id()),
                            result.model() + series.kind().suffix,
                            "" + horizon,
                            "" + result.at(horizon).count()));
                    for (Measure measure : Measure.values()) {
                        Csv.appendNumber(
                                csv,
                                series.kind().measures().contains(measure)
                                        ? measure.of(series, model, horizon)
                                        : Double.NaN,
                                DECIMALS);
                    }
                    for (float threshold : thresholds) {
                        Csv.appendNumber(csv, result.brier(horizon, threshold), DECIMALS);
                    }
                    for (WeatherGain.Source source : sources) {
                        Csv.appendNumber(csv, result.weather().skill(source, horizon), DECIMALS);
                    }
                    Csv.appendNumber(csv, result.cpuSeconds(), 3);
                    csv.append(',')
                            .append(plan.looksAhead() ? Plan.LOOKS_AHEAD : "live")
                            .append('\n');
                }
            }
        }
        return csv.toString();
    }
}
