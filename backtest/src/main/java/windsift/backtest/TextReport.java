package windsift.backtest;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.output.ForecastTable;
import windsift.output.TextTable;

/** A backtest's results as text: for a terminal, and as CSV. */
public final class TextReport {
    private TextReport() {}

    public static String of(Plan plan, List<SeriesResult> results) {
        return of(plan, new Results(results, List.of()));
    }

    public static String of(Plan plan, Results all) {
        List<SeriesResult> results = all.series();
        var text = new StringBuilder();
        Stream.concat(
                        ResultTables.byStep(plan, results).stream().map(ResultTables::all),
                        TargetTables.of(plan, all.targets()).stream().map(TargetTables::all))
                .flatMap(List::stream)
                .forEach(one -> text.append(ForecastTable.printable(one.title()))
                        .append('\n')
                        .append(one.table())
                        .append('\n'));
        for (SeriesResult series : results) {
            series.models().stream()
                    .filter(model -> !model.insight().routing().isEmpty())
                    .forEach(model -> text.append(routing(series, model)));
        }
        return text.append(Measure.LEGEND)
                .append(TargetTables.legendFor(all.targets()))
                .toString();
    }

    /** The same, followed by those of gusts and power, whose models' names end in {@code -gust} and {@code -power}. */
    public static String csv(Plan plan, Results results) {
        return new ScoresCsv(plan, results).text();
    }

    private static String routing(SeriesResult series, ModelResult model) {
        return model.insight().routing().stream()
                .map(route -> route.learner() + " (" + TextTable.number(route.pacf(), 2) + ")")
                .collect(Collectors.joining(
                        ", ",
                        "Modes of " + ForecastTable.printable(series.sensorId()) + " in " + model.model()
                                + ", by PACF: ",
                        "\n"));
    }
}
