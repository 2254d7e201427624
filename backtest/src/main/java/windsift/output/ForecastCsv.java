package windsift.output;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.targets.Status;
import windsift.targets.Target;
import windsift.wire.Csv;
import windsift.wire.Thresholds;

/**
 * The forecast CSV, in statsforecast's layout: a row for each step and horizon, and a group of columns for each model.
 *
 * @param targets those that have columns. The column {@code y} is the speed, or without that the power
 * @param showsAvailable whether each model has a column of the power that the wind would give
 * @param warning text for an extra last column, repeated in every row; empty for no such column
 */
public record ForecastCsv(
        List<String> models, Set<Target> targets, List<Float> thresholds, boolean showsAvailable, String warning) {
    private static final int DECIMALS = 4;

    private record Column(Target target, String suffix, BiFunction<Estimate, Forecast.Horizon, Float> value) {
        Column(Target target, String suffix, Function<Estimate, Float> value) {
            this(target, suffix, (estimate, at) -> value.apply(estimate));
        }
    }

    /** The layout for sensors that report only speeds. */
    public static ForecastCsv of(List<String> models, Settings settings, String warning) {
        return new ForecastCsv(models, Set.of(Target.SPEED), settings.thresholds(), false, warning)
                .with(Target.POWER, settings.hasPowerCurves());
    }

    /** The layout for farms and meters. */
    public static ForecastCsv ofPlants(List<String> models) {
        return new ForecastCsv(models, Set.of(Target.POWER), List.of(), false, "");
    }

    /**
     * The layout for a forecast from a topic. So that the header changes seldom, the columns are named after the chosen model while another stands in, a fallback keeps the previous
     * layout's model name, and a target's columns stay once they have appeared.
     */
    public static ForecastCsv fitting(Forecast forecast, @Nullable ForecastCsv before) {
        Forecast.Horizon first = forecast.horizons().get(0);
        Set<Target> targets = EnumSet.copyOf(first.estimates().keySet());
        targets.addAll(before == null ? Set.of() : before.targets);
        return new ForecastCsv(
                before != null && forecast.status() == Status.FALLBACK
                        ? before.models
                        : List.of(requireNonNullElse(
                                forecast.basis().standsInFor(), forecast.basis().model())),
                targets,
                first.of(forecast.firstTarget()).exceedances().stream()
                        .map(Estimate.Exceedance::threshold)
                        .toList(),
                false,
                "");
    }

    /** This layout with a target's columns, if they are needed. */
    public ForecastCsv with(Target target, boolean isNeeded) {
        Set<Target> more = EnumSet.copyOf(targets);
        more.add(target);
        return isNeeded ? new ForecastCsv(models, more, thresholds, showsAvailable, warning) : this;
    }

    public ForecastCsv withAvailable(boolean isShown) {
        return new ForecastCsv(models, targets, thresholds, isShown, warning);
    }

    public String header() {
        var line = new StringBuilder("unique_id,cutoff,ds,y");
        models.forEach(model ->
                columns().forEach(column -> line.append(',').append(Csv.text(model + column.suffix()))));
        return line.append(warning.isEmpty() ? "\n" : ",protocol\n").toString();
    }

    public String rows(Issue issue) {
        Forecast first = issue.first();
        List<Column> columns = columns();
        String start = Csv.text(first.id()) + ',' + first.cutoff() + ',';
        String end = warning.isEmpty() ? "\n" : "," + Csv.text(warning) + "\n";
        var rows = new StringBuilder(128 * first.horizons().size());
        for (int i = 0; i < first.horizons().size(); i++) {
            rows.append(start).append(first.horizons().get(i).target());
            Csv.appendNumber(rows, issue.outcome(first.firstTarget(), i + 1), DECIMALS);
            for (Forecast forecast : issue.byModel()) {
                for (Column column : columns) {
                    Estimate estimate = forecast.horizons().get(i).estimates().get(column.target());
                    Csv.appendNumber(
                            rows,
                            estimate == null
                                    ? Double.NaN
                                    : column.value()
                                            .apply(estimate, forecast.horizons().get(i)),
                            DECIMALS);
                }
            }
            rows.append(end);
        }
        return rows.toString();
    }

    private List<Column> columns() {
        return Stream.of(
                        interval(Target.SPEED, ""),
                        Stream.of(
                                new Column(
                                        Target.SPEED,
                                        "-lo-90",
                                        it -> it.quantiles().q05()),
                                new Column(
                                        Target.SPEED,
                                        "-hi-90",
                                        it -> it.quantiles().q95()),
                                new Column(
                                        Target.SPEED,
                                        "-lo-50",
                                        it -> it.quantiles().q25()),
                                new Column(
                                        Target.SPEED,
                                        "-hi-50",
                                        it -> it.quantiles().q75())),
                        interval(Target.POWER, "-power"),
                        Stream.of(new Column(Target.POWER, "-power-available", (estimate, at) -> at.availableKw()))
                                .filter(it -> showsAvailable),
                        exceedances(Target.SPEED, ""),
                        interval(Target.GUST, "-gust"),
                        exceedances(Target.GUST, "-gust"))
                .flatMap(some -> some)
                .filter(column -> targets.contains(column.target()))
                .toList();
    }

    private static Stream<Column> interval(Target target, String suffix) {
        return Stream.of(
                new Column(target, suffix, Estimate::expected),
                new Column(target, suffix + "-lo-80", it -> it.quantiles().q10()),
                new Column(target, suffix + "-hi-80", it -> it.quantiles().q90()));
    }

    private Stream<Column> exceedances(Target target, String suffix) {
        return IntStream.range(0, thresholds.size())
                .mapToObj(i -> new Column(
                        target,
                        suffix + "-above-" + Thresholds.label(thresholds.get(i)),
                        it -> it.exceedances().get(i).probability()));
    }
}
