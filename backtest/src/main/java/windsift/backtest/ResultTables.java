package windsift.backtest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.output.TextTable;
import windsift.stage.site.SourceScore;
import windsift.wire.Thresholds;

/** A backtest's figures as tables, for series of the same kind and step. With several series, each score is the mean over them. */
record ResultTables(Plan plan, Kind kind, List<SeriesResult> series) {
    /** A table under its heading. */
    record TitledTable(String title, TextTable table) {}

    /** Series with different steps must not be averaged together. */
    static List<ResultTables> of(Plan plan, Results results) {
        return Stream.of(Kind.values())
                .flatMap(kind -> results.of(kind).stream()
                        .filter(one -> kind == Kind.SPEED || one.hasMeasurements())
                        .collect(Collectors.groupingBy(
                                one -> one.settings().step().nominal(), TreeMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .map(series -> new ResultTables(plan, kind, series)))
                .toList();
    }

    /** A table with a column for each horizon, and a row for each model from one on. */
    static TextTable byHorizon(Plan plan, int firstModel, BiFunction<Integer, Integer, String> cell) {
        var table = new TextTable().add("horizon", plan.horizons().stream().map(String::valueOf));
        IntStream.range(firstModel, plan.models().size())
                .forEach(model -> table.add(
                        plan.models().get(model), plan.horizons().stream().map(horizon -> cell.apply(model, horizon))));
        return table;
    }

    String title() {
        String which = series.size() == 1 ? series.get(0).id() : series.size() + " " + kind.plural;
        String start = kind != Kind.SPEED ? kind.title + " of " : series.size() == 1 ? "" : "Mean of ";
        return start + which + ", steps of " + series.get(0).settings().step();
    }

    List<TitledTable> all() {
        String unit = kind == Kind.SPEED ? "" : kind.isPower() ? ", in % of capacity" : ", in m/s";
        List<TitledTable> tables = new ArrayList<>(List.of(new TitledTable(title() + unit, scores())));
        if (WeatherGain.isIn(series)) {
            tables.add(new TitledTable("Skill where a weather run covers the step", weatherGain()));
        }
        if (series.stream().anyMatch(one -> one.sources().size() > 1)) {
            tables.add(new TitledTable(
                    "Weather sources in the last months, in %: share of the mix, skill alone over the site's mean, and RMSE saved by having it",
                    sources()));
        }
        for (float threshold :
                kind.isPower() ? List.<Float>of() : series.get(0).settings().thresholds()) {
            tables.add(new TitledTable(
                    "Brier score of exceeding " + Thresholds.label(threshold) + " m/s: 0 is perfect",
                    byHorizon(plan, 0, (model, horizon) -> TextTable.number(meanBrier(model, horizon, threshold), 4))));
        }
        if (series.size() > 1 || kind.isPower()) {
            boolean isGuessed = kind.isPower()
                    && !series.stream().allMatch(one -> one.capacity().isStated());
            tables.add(new TitledTable(
                    "Skill by " + rowName() + ", over those horizons"
                            + (isGuessed
                                    ? ". A highest reading is no safe guess at a capacity: state it with --capacity"
                                    : ""),
                    skillBySeries()));
        }
        if (kind == Kind.SPEED) {
            tables.addAll(new SignificanceTables(plan, series).all());
        }
        return tables.stream()
                .map(one -> plan.looksAhead()
                        ? new TitledTable(one.title() + " [" + Plan.LOOKS_AHEAD + "]", one.table())
                        : one)
                .toList();
    }

    private TextTable sources() {
        Map<String, List<SourceScore>> byName = series.stream()
                .flatMap(one -> one.sources().stream())
                .collect(Collectors.groupingBy(it -> it.source().toString(), LinkedHashMap::new, Collectors.toList()));
        List<ToDoubleFunction<SourceScore>> columns =
                List.of(it -> 100 * it.share(), SourceScore::skill, SourceScore::gain);
        var table = new TextTable().add("source", Stream.of("share", "skill", "adds"));
        byName.forEach((name, scores) -> table.add(
                name,
                columns.stream()
                        .map(column -> TextTable.number(
                                scores.stream()
                                        .mapToDouble(column)
                                        .filter(Double::isFinite)
                                        .average()
                                        .orElse(Double.NaN),
                                1))));
        return table;
    }

    private TextTable scores() {
        var table = new TextTable()
                .add(
                        "model",
                        Stream.of("horizon"),
                        kind.measures().stream().map(measure -> measure.label),
                        Stream.of("n"),
                        ifSpeed("time"));
        for (int model = 0; model < plan.models().size(); model++) {
            int m = model;
            double seconds = series.stream()
                    .mapToDouble(one -> one.models().get(m).cpuSeconds())
                    .sum();
            for (int horizon : plan.horizons()) {
                table.add(
                        plan.models().get(m),
                        Stream.of(String.valueOf(horizon)),
                        kind.measures().stream()
                                .map(measure -> TextTable.number(
                                        measure.mean(series, m, horizon),
                                        Math.min(measure.decimals, kind.isPower() ? 2 : 3))),
                        Stream.of(String.valueOf(series.stream()
                                .mapToLong(
                                        one -> one.models().get(m).at(horizon).count())
                                .sum())),
                        ifSpeed(TextTable.number(seconds, 1) + "s"));
            }
        }
        return table;
    }

    private TextTable weatherGain() {
        TextTable table = byHorizon(plan, plan.models().size(), (model, horizon) -> "");
        addWeatherRow(table, 0, WeatherGain.Source.RUN);
        for (int model = 0; model < plan.models().size(); model++) {
            addWeatherRow(table, model, WeatherGain.Source.OWN);
            addWeatherRow(table, model, WeatherGain.Source.BLEND);
        }
        return table.add(
                "% of steps covered",
                plan.horizons().stream().map(horizon -> TextTable.number(coveredPercent(horizon), 0)));
    }

    private void addWeatherRow(TextTable table, int model, WeatherGain.Source source) {
        table.add(
                source.labelFor(plan.models().get(model)),
                plan.horizons().stream()
                        .map(horizon -> TextTable.number(WeatherGain.meanSkill(series, model, source, horizon), 1)));
    }

    private TextTable skillBySeries() {
        var table = new TextTable().add(rowName(), ifPower("capacity (kW)", "from"), plan.models().stream());
        for (SeriesResult one : series) {
            table.add(
                    one.id(),
                    ifPower(
                            TextTable.number(one.capacity().kilowatts(), 0),
                            one.capacity().isStated() ? "stated" : "highest reading"),
                    one.models().stream().map(model -> TextTable.number(meanSkill(model), 1)));
        }
        return table;
    }

    private double coveredPercent(int horizon) {
        List<ModelResult> first =
                series.stream().map(one -> one.models().get(0)).toList();
        return 100.0
                * first.stream()
                        .mapToDouble(model -> (double) model.weather().covered(horizon))
                        .sum()
                / first.stream()
                        .mapToDouble(model -> (double) model.at(horizon).count())
                        .sum();
    }

    private double meanBrier(int model, int horizon, float threshold) {
        return series.stream()
                .mapToDouble(one -> one.models().get(model).brier(horizon, threshold))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private double meanSkill(ModelResult model) {
        return plan.horizons().stream()
                .mapToDouble(horizon -> model.at(horizon).skill())
                .average()
                .orElseThrow();
    }

    private String rowName() {
        return kind == Kind.SPEED ? "series" : "id";
    }

    private Stream<String> ifSpeed(String cell) {
        return Stream.of(cell).filter(it -> kind == Kind.SPEED);
    }

    private Stream<String> ifPower(String... cells) {
        return Stream.of(cells).filter(it -> kind.isPower());
    }
}
