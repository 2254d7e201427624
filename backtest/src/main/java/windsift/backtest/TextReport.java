package windsift.backtest;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.output.ForecastTable;
import windsift.output.TextTable;

/** A backtest's results as text for a terminal. */
public final class TextReport {
    private TextReport() {}

    public static String of(Plan plan, Results results) {
        var text = new StringBuilder();
        Stream.of(
                        ResultTables.of(plan, results).stream().map(ResultTables::all),
                        ScheduleTables.of(results).stream().map(ScheduleTables::all),
                        AlertTables.of(results).stream().map(AlertTables::all))
                .flatMap(groups -> groups)
                .flatMap(List::stream)
                .forEach(one -> text.append(ForecastTable.printable(one.title()))
                        .append('\n')
                        .append(one.table())
                        .append('\n'));
        for (SeriesResult series : results.all()) {
            series.models().stream()
                    .filter(model -> !model.insight().routing().isEmpty())
                    .forEach(model -> text.append(routing(series, model)));
        }
        return text.append(Measure.legendFor(results)).toString();
    }

    private static String routing(SeriesResult series, ModelResult model) {
        return model.insight().routing().stream()
                .map(route -> route.learner() + " (" + TextTable.number(route.pacf(), 2) + ")")
                .collect(Collectors.joining(
                        ", ",
                        "Modes of " + ForecastTable.printable(series.id()) + " in " + model.model() + ", by PACF: ",
                        "\n"));
    }
}
