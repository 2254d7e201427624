package windsift.backtest;

import java.util.Arrays;
import java.util.List;
import windsift.backtest.ResultTables.TitledTable;
import windsift.output.TextTable;
import windsift.score.Significance;
import windsift.score.Significance.Result;

/** The tests of whether the models' errors on some series differ by more than chance. */
record SignificanceTables(Plan plan, List<SeriesResult> series) {
    /** None for a single model. */
    List<TitledTable> all() {
        String first = plan.models().get(0);
        if (plan.models().size() == 1) {
            return List.of();
        }
        if (series.size() == 1) {
            return List.of(new TitledTable(
                    "Diebold-Mariano test of squared errors against " + first
                            + ": statistic (negative is better) and p",
                    ResultTables.byHorizon(plan, 1, this::dieboldMariano)));
        }
        return List.of(
                new TitledTable(
                        "Wilcoxon signed-rank test of RMSE against " + first + ": two-sided p",
                        ResultTables.byHorizon(plan, 1, this::wilcoxon)),
                new TitledTable(
                        "Friedman test of RMSE: mean ranks. By Nemenyi's test, those more than "
                                + TextTable.number(
                                        Significance.nemenyiDistance(
                                                plan.models().size(), series.size()),
                                        2) + " apart differ at the 5% level",
                        friedman()));
    }

    private TextTable friedman() {
        TextTable table = ResultTables.byHorizon(
                plan,
                0,
                (model, horizon) -> rmseBySeries(horizon).length == 0
                        ? "-"
                        : TextTable.number(Significance.meanRanks(rmseBySeries(horizon))[model], 2));
        return table.add(
                "p",
                plan.horizons().stream()
                        .map(this::rmseBySeries)
                        .map(rows -> rows.length == 0 ? "-" : pValue(Significance.friedman(rows))));
    }

    private String wilcoxon(int model, int horizon) {
        double[][] errors = rmseBySeries(horizon);
        return pValue(Significance.wilcoxon(
                Arrays.stream(errors).mapToDouble(row -> row[model]).toArray(),
                Arrays.stream(errors).mapToDouble(row -> row[0]).toArray()));
    }

    private String dieboldMariano(int model, int horizon) {
        List<ModelResult> results = series.get(0).models();
        Result result = Significance.dieboldMariano(
                results.get(model).errors(horizon), results.get(0).errors(horizon), horizon);
        return TextTable.number(result.statistic(), 2) + " (" + pValue(result) + ")";
    }

    /** The RMSEs at a horizon, with a row for each series that was scored there and a column for each model. */
    private double[][] rmseBySeries(int horizon) {
        return series.stream()
                .filter(one -> one.models().get(0).at(horizon).count() > 0)
                .map(one -> one.models().stream()
                        .mapToDouble(model -> model.at(horizon).rmse())
                        .toArray())
                .toArray(double[][]::new);
    }

    private static String pValue(Result result) {
        return result.p() < 0.001 ? "<0.001" : TextTable.number(result.p(), 3);
    }
}
