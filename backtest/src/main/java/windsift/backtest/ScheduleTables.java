package windsift.backtest;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.backtest.ResultTables.TitledTable;
import windsift.backtest.ScheduleScores.Errors;
import windsift.output.TextTable;
import windsift.wire.ScheduleCsv;

/** The scores of some plants' schedules as tables. Each is a mean over the plants, in % of their capacities. */
record ScheduleTables(List<ScheduleScores> plants, String noun) {
    private static final List<String> MEASURES = List.of("MAE", "RMSE", "pinball", "coverage");
    private static final int MOST_QUANTILES_SHOWN = 11;

    /** Farms are not averaged with their own meters. */
    static List<ScheduleTables> of(Results results) {
        Set<String> farms =
                results.of(Kind.TOTAL).stream().map(SeriesResult::id).collect(Collectors.toSet());
        return Stream.of(true, false)
                .map(isFarm -> new ScheduleTables(
                        results.schedules().stream()
                                .filter(it -> farms.contains(it.id) == isFarm
                                        && it.errorsOf(ScheduleScores.SCHEDULE).count > 0
                                        && it.capacityKw() > 0)
                                .toList(),
                        isFarm ? "farms" : "meters and turbines"))
                .filter(group -> !group.plants.isEmpty())
                .toList();
    }

    String title() {
        return "Schedules of " + (plants.size() == 1 ? plants.get(0).id : plants.size() + " " + noun);
    }

    List<TitledTable> all() {
        List<TitledTable> tables = new ArrayList<>(List.of(
                new TitledTable(
                        title() + ", in % of "
                                + (plants.stream().allMatch(ScheduleScores::isRated) ? "capacity" : "the highest power")
                                + ". MAE is of the median, RMSE of the expected power, and coverage of 10 to 90%",
                        table("", plant -> plant.byForecaster, name -> name)),
                new TitledTable("Schedules by month", table("month", plant -> plant.byMonth, YearMonth::toString)),
                new TitledTable(
                        "Schedules by hours from the gate",
                        table(
                                "lead",
                                plant -> plant.byLead,
                                hour -> hour + " to " + (hour + ScheduleScores.HOURS_A_LEAD))),
                new TitledTable("Reliability: outcomes (%) below each quantile", reliability())));
        if (plants.size() > 1) {
            tables.add(new TitledTable(
                    "Schedules by plant",
                    table("id", plant -> Map.of(plant.id, plant.errorsOf(ScheduleScores.SCHEDULE)), id -> id)));
        }
        return tables;
    }

    List<Float> percents() {
        return plants.get(0).percents;
    }

    double percentBelow(int quantile) {
        return plants.stream()
                .mapToDouble(
                        plant -> 100 * plant.below[quantile] / (double) plant.errorsOf(ScheduleScores.SCHEDULE).count)
                .average()
                .orElseThrow();
    }

    private <K> TextTable table(
            String heading, Function<ScheduleScores, Map<K, Errors>> rowsOf, Function<K, String> label) {
        var table = new TextTable().add(heading, MEASURES.stream(), Stream.of("periods"));
        Map<K, List<double[]>> rows = new LinkedHashMap<>();
        plants.forEach(plant -> rowsOf.apply(plant)
                .forEach((key, errors) -> rows.computeIfAbsent(key, absent -> new ArrayList<>())
                        .add(figuresOf(errors, plant.capacityKw()))));
        rows.forEach((key, figures) -> table.add(
                label.apply(key),
                IntStream.range(0, MEASURES.size())
                        .mapToObj(i -> TextTable.number(
                                figures.stream()
                                        .mapToDouble(row -> row[i])
                                        .average()
                                        .orElseThrow(),
                                i < 3 ? 2 : 1)),
                Stream.of(TextTable.number(
                        figures.stream()
                                .mapToDouble(row -> row[MEASURES.size()])
                                .sum(),
                        0))));
        return table;
    }

    private static double[] figuresOf(Errors errors, double capacityKw) {
        double count = (double) errors.count;
        double percent = 100 / capacityKw;
        return new double[] {
            percent * errors.absolute / count,
            percent * Math.sqrt(errors.squares / count),
            percent * errors.pinball / count,
            100 * errors.within / count,
            count
        };
    }

    /** Of many quantiles, it shows the outermost and the tenths. */
    private TextTable reliability() {
        int count = percents().size();
        List<Integer> shown = IntStream.range(0, count)
                .filter(i -> count <= MOST_QUANTILES_SHOWN
                        || i == 0
                        || i == count - 1
                        || percents().get(i) % 10 == 0)
                .boxed()
                .toList();
        return new TextTable()
                .add(
                        "quantile",
                        shown.stream().map(i -> ScheduleCsv.labelOf(percents().get(i))))
                .add("below", shown.stream().map(i -> TextTable.number(percentBelow(i), 1)));
    }
}
