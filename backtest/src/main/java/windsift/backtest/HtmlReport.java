package windsift.backtest;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Insight;
import windsift.page.Chart;
import windsift.page.ModeCharts;
import windsift.page.Page;
import windsift.score.Scores;

/** A backtest's results as one self-contained page. */
public final class HtmlReport {
    private static final int MOST_SERIES_DRAWN = 50;

    /** What a phone has no room for. */
    private static final Set<String> LESSER_COLUMNS = Set.of("MAE", "MAPE", "sMAPE", "MASE", "bias", "pinball", "time");

    private static final int MOST_ON_PHONE = 6;

    private final Plan plan;
    private final Page page;

    private HtmlReport(Plan plan) {
        this.plan = plan;
        page = new Page("windsift backtest");
    }

    /** The notes are all that the user was told on the way, since the page's reader has not seen that. */
    public static String of(Plan plan, Results results, List<String> notes) {
        var report = new HtmlReport(plan);
        if (plan.looksAhead()) {
            report.page.warning("This is the " + Plan.LOOKS_AHEAD
                    + ". Each series was decomposed whole, so its modes know the future.");
        } else {
            report.page.paragraph(
                    "Live protocol: each forecast used only the readings and weather runs that had arrived.");
        }
        results.period().ifPresent(report.page::paragraph);
        results.warnings().forEach(report.page::warning);
        ScheduleTables.of(results).forEach(report::addSchedules);
        AlertTables.of(results).forEach(report::addAlerts);
        ResultTables.of(plan, results).forEach(report::addSummary);
        report.page.paragraph(Measure.legendFor(results));
        report.page.heading("Notes on the data");
        report.page.list(notes);
        Stream.concat(results.of(Kind.TOTAL).stream(), results.of(Kind.METER).stream())
                .limit(MOST_SERIES_DRAWN)
                .forEach(report::addSeries);
        List<SeriesResult> sensors = results.of(Kind.SPEED);
        for (SeriesResult sensor : sensors.subList(0, Math.min(MOST_SERIES_DRAWN, sensors.size()))) {
            results.all().stream()
                    .filter(one -> one.id().equals(sensor.id()) && !one.kind().isPlant())
                    .forEach(report::addSeries);
        }
        if (sensors.size() > MOST_SERIES_DRAWN) {
            report.page.paragraph("Only the first " + MOST_SERIES_DRAWN + " series are drawn.");
        }
        return report.page.html();
    }

    private void addSchedules(ScheduleTables group) {
        page.heading(group.title());
        double[] percents =
                group.percents().stream().mapToDouble(percent -> percent).toArray();
        page.charts(new Chart("Reliability: outcomes (%) below each quantile (%)", Chart.HALF, 240)
                .reference(new double[] {0, 100}, new double[] {0, 100})
                .line(
                        ScheduleScores.SCHEDULE,
                        0,
                        percents,
                        IntStream.range(0, percents.length)
                                .mapToDouble(group::percentBelow)
                                .toArray()));
        group.all().forEach(this::addTable);
    }

    private void addAlerts(AlertTables group) {
        page.heading(group.title());
        page.charts(new Chart("Reliability: how often it happened (%) by the probability given (%)", Chart.HALF, 240)
                .reference(new double[] {0, 100}, new double[] {0, 100})
                .line(
                        "",
                        0,
                        group.percents(windows -> windows.probabilities),
                        group.percents(windows -> windows.outcomes)));
        group.all().forEach(this::addTable);
    }

    private void addTable(ResultTables.TitledTable one) {
        page.table(
                one.title(), one.table(), one.table().rows().get(0).size() > MOST_ON_PHONE ? LESSER_COLUMNS : Set.of());
    }

    private void addSummary(ResultTables group) {
        page.heading(group.title());
        double[] horizons = IntStream.rangeClosed(
                        1, group.series().get(0).settings().horizon())
                .asDoubleStream()
                .toArray();
        var skill = new Chart(caption("Skill over persistence (%) by horizon (steps)"), Chart.HALF, 240).including(0);
        page.charts(
                byModel(skill, horizons, (model, i) -> Measure.SKILL.mean(group.series(), model, i + 1)),
                group.kind() == Kind.SPEED ? calibrationChart(group) : coverageChart(group, horizons));
        if (WeatherGain.isIn(group.series())) {
            page.charts(weatherChart(group, horizons));
        }
        group.all().forEach(this::addTable);
    }

    private Chart calibrationChart(ResultTables group) {
        var chart = new Chart(caption("Calibration: outcomes (%) at or below each quantile (%)"), Chart.HALF, 240)
                .reference(new double[] {0, 100}, new double[] {0, 100});
        return byModel(
                chart,
                Arrays.stream(Scores.levels()).map(level -> 100 * level).toArray(),
                (model, quantile) -> shareBelow(group, model, quantile));
    }

    private Chart coverageChart(ResultTables group, double[] horizons) {
        var chart = new Chart(caption("Coverage of the 80% interval (%) by horizon (steps)"), Chart.HALF, 240)
                .including(60)
                .including(100)
                .reference(new double[] {1, horizons.length}, new double[] {80, 80});
        return byModel(chart, horizons, (model, i) -> Measure.COVERAGE.mean(group.series(), model, i + 1));
    }

    /** Draws a line for each model, from its value at each index of some positions. */
    private Chart byModel(Chart chart, double[] positions, BiFunction<Integer, Integer, Double> value) {
        IntStream.range(0, plan.models().size())
                .forEach(model -> chart.line(
                        plan.models().get(model),
                        model,
                        positions,
                        IntStream.range(0, positions.length)
                                .mapToDouble(i -> value.apply(model, i))
                                .toArray()));
        return chart;
    }

    private Chart weatherChart(ResultTables group, double[] horizons) {
        var chart = new Chart("Skill (%) by horizon (steps), where a weather run covers the step", Chart.FULL, 240)
                .including(0);
        List<WeatherGain.Source> sources =
                List.of(WeatherGain.Source.BLEND, WeatherGain.Source.RUN, WeatherGain.Source.OWN);
        for (WeatherGain.Source source : sources) {
            chart.line(
                    source.labelFor(plan.models().get(0)),
                    sources.indexOf(source),
                    horizons,
                    Arrays.stream(horizons)
                            .map(h -> WeatherGain.meanSkill(group.series(), 0, source, (int) h))
                            .toArray());
        }
        return chart;
    }

    private double shareBelow(ResultTables group, int model, int quantile) {
        return group.series().stream()
                .flatMap(series -> plan.horizons().stream().map(series.models().get(model)::at))
                .mapToDouble(scores -> scores.shareBelow(quantile))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private void addSeries(SeriesResult series) {
        series.account().ifPresent(account -> {
            page.heading(series.id());
            page.paragraph(account
                    + series.membership()
                    + (series.scoredEnds().isEmpty()
                            ? ""
                            : String.format(
                                    Locale.ROOT,
                                    " Its scores rest on %,d forecasts, from %s to %s.",
                                    series.scoredSteps(),
                                    series.scoredEnds().get(0),
                                    series.scoredEnds().get(1))));
        });
        series.recent().forEach((horizon, drawn) -> page.charts(forecastChart(series, horizon, drawn)));
        series.models().stream()
                .filter(model -> !model.insight().modes().isEmpty())
                .findFirst()
                .ifPresent(model -> {
                    page.paragraph("The modes of " + model.model() + "'s last window.");
                    Insight insight = model.insight();
                    int steps = insight.modes().get(0).length;
                    ModeCharts.draw(
                            page,
                            IntStream.rangeClosed(1 - steps, 0).asDoubleStream().toArray(),
                            false,
                            insight.modes(),
                            insight.routing());
                });
    }

    private Chart forecastChart(SeriesResult series, int horizon, Collection<SeriesResult.Drawn> last) {
        Kind kind = series.kind();
        Function<ToDoubleFunction<Forecast.Horizon>, double[]> column = field -> last.stream()
                .map(SeriesResult.Drawn::forecast)
                .mapToDouble(field)
                .toArray();
        Function<ToDoubleFunction<Estimate.Quantiles>, double[]> quantile = which ->
                column.apply(at -> which.applyAsDouble(at.of(kind.target).quantiles()));
        double[] times = column.apply(at -> at.target().getEpochSecond());
        String title = (kind == Kind.SPEED ? "The" : kind.title + ": the") + " last forecasts " + horizon
                + (horizon == 1 ? " step" : " steps") + " ahead (" + (kind.isPower() ? "kW" : "m/s") + "; UTC)";
        Chart chart = new Chart(caption(title), Chart.FULL, 220)
                .overTime()
                .including(0)
                .band(
                        "90% interval",
                        times, quantile.apply(Estimate.Quantiles::q05), quantile.apply(Estimate.Quantiles::q95))
                .band(
                        "50% interval",
                        times, quantile.apply(Estimate.Quantiles::q25), quantile.apply(Estimate.Quantiles::q75))
                .line(plan.models().get(0), 0, times, column.apply(at -> at.expected(kind.target)))
                .line(
                        "measured",
                        Chart.INK,
                        times,
                        last.stream().mapToDouble(SeriesResult.Drawn::outcome).toArray());
        if (kind.isPower() && last.stream().anyMatch(drawn -> drawn.forecast().restraint() != null)) {
            chart.line("available", 1, times, column.apply(Forecast.Horizon::availableKw));
        }
        if (kind.isPower()
                && last.stream().anyMatch(drawn -> !Float.isNaN(drawn.forecast().ceilingKw()))) {
            chart.line("limit", 2, times, column.apply(Forecast.Horizon::ceilingKw));
        }
        if (kind.isPower() && series.capacity().isStated()) {
            chart.line(
                    "capacity", 3, times, column.apply(at -> series.capacity().kilowatts()));
        }
        double[] run = column.apply(at -> at.weather() == null || kind != Kind.SPEED
                ? Double.NaN
                : at.weather().runSpeed());
        return Arrays.stream(run).allMatch(Double::isNaN) ? chart : chart.line("weather model", 1, times, run);
    }

    private String caption(String text) {
        return plan.looksAhead() ? text + ", looking ahead" : text;
    }
}
