package windsift.backtest;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.avro.HorizonForecast;
import windsift.forecast.Insight;
import windsift.page.Chart;
import windsift.page.ModeCharts;
import windsift.page.Page;
import windsift.score.Scores;

/** A backtest's results as one self-contained page. */
public final class HtmlReport {
    private static final int MOST_SERIES_DRAWN = 50;

    private final Plan plan;
    private final Page page;

    private HtmlReport(Plan plan) {
        this.plan = plan;
        page = new Page("windsift backtest");
    }

    public static String of(Plan plan, Results all) {
        List<SeriesResult> results = all.series();
        var report = new HtmlReport(plan);
        if (plan.looksAhead()) {
            report.page.warning("This is the " + Plan.LOOKS_AHEAD
                    + ". Each series was decomposed whole, so its modes know the future.");
        } else {
            report.page.paragraph(
                    "Live protocol: each forecast used only the readings and weather runs that had arrived.");
        }
        all.shortDataWarning().ifPresent(report.page::warning);
        ResultTables.byStep(plan, results).forEach(report::addSummary);
        var targets = new TargetSections(plan, report.page);
        TargetTables.of(plan, all.targets()).forEach(targets::addSummary);
        report.page.paragraph(Measure.LEGEND + TargetTables.legendFor(all.targets()));
        targets.addPlants(all.targets(), MOST_SERIES_DRAWN);
        results.stream().limit(MOST_SERIES_DRAWN).forEach(series -> {
            report.addSeries(series);
            targets.addChartsOf(series.sensorId(), all.targets());
        });
        if (results.size() > MOST_SERIES_DRAWN) {
            report.page.paragraph("Only the first " + MOST_SERIES_DRAWN + " series are drawn.");
        }
        return report.page.html();
    }

    private void addSummary(ResultTables group) {
        page.heading(group.title());
        int last = group.series().get(0).settings().horizon();
        double[] horizons = IntStream.rangeClosed(1, last).asDoubleStream().toArray();
        double[] nominal =
                Arrays.stream(Scores.levels()).map(level -> 100 * level).toArray();
        var skill = new Chart(caption("Skill over persistence (%) by horizon (steps)"), Chart.HALF, 240).including(0);
        var calibration = new Chart(caption("Calibration: outcomes (%) at or below each quantile (%)"), Chart.HALF, 240)
                .reference(new double[] {0, 100}, new double[] {0, 100});
        for (int model = 0; model < plan.models().size(); model++) {
            int m = model;
            skill.line(
                    plan.models().get(m),
                    m,
                    horizons,
                    Arrays.stream(horizons)
                            .map(h -> Measure.SKILL.mean(group.series(), m, (int) h))
                            .toArray());
            calibration.line(
                    plan.models().get(m),
                    m,
                    nominal,
                    IntStream.range(0, nominal.length)
                            .mapToDouble(q -> shareBelow(group, m, q))
                            .toArray());
        }
        page.charts(skill, calibration);
        if (WeatherGain.isIn(group.series())) {
            page.charts(weatherChart(group, horizons));
        }
        group.all().forEach(one -> page.table(one.title(), one.table()));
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
        page.heading(series.sensorId());
        page.paragraph(series.account());
        List<Integer> horizons = plan.horizons();
        Stream.of(horizons.get(0), horizons.get(horizons.size() / 2))
                .distinct()
                .forEach(horizon -> page.charts(forecastChart(series, horizon)));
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

    private Chart forecastChart(SeriesResult series, int horizon) {
        LastForecasts<HorizonForecast> last = series.recentAt(horizon);
        double[] times = last.column(forecast -> forecast.getTarget().getEpochSecond());
        Chart chart = new Chart(
                        caption("The last forecasts " + horizon + (horizon == 1 ? " step" : " steps")
                                + " ahead (m/s; UTC)"),
                        Chart.FULL,
                        220)
                .overTime()
                .including(0)
                .band("90% interval", times, last.column(HorizonForecast::getQ05), last.column(HorizonForecast::getQ95))
                .band("50% interval", times, last.column(HorizonForecast::getQ25), last.column(HorizonForecast::getQ75))
                .line(plan.models().get(0), 0, times, last.column(HorizonForecast::getSpeed))
                .line("measured", Chart.INK, times, last.outcomes());
        double[] run = last.column(forecast -> forecast.getWeather() == null
                ? Double.NaN
                : forecast.getWeather().getRunSpeed());
        return Arrays.stream(run).allMatch(Double::isNaN) ? chart : chart.line("weather model", 1, times, run);
    }

    private String caption(String text) {
        return plan.looksAhead() ? text + ", looking ahead" : text;
    }
}
