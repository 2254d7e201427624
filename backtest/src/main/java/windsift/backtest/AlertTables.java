package windsift.backtest;

import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.backtest.ResultTables.TitledTable;
import windsift.output.TextTable;
import windsift.step.Durations;

/** The scores of one rule as tables, over all ids that it is for. */
record AlertTables(List<AlertScores> ids) {
    static List<AlertTables> of(Results results) {
        return results.alerts().stream()
                .collect(Collectors.groupingBy(
                        one -> one.rule + " " + one.description, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(AlertTables::new)
                .toList();
    }

    String title() {
        return "Alert " + ids.get(0).rule + ": " + ids.get(0).description
                + (ids.size() > 1 ? ", for " + ids.size() + " ids" : "");
    }

    List<TitledTable> all() {
        return List.of(
                new TitledTable(title(), figures()),
                new TitledTable("Reliability of " + ids.get(0).rule + ", in %", reliability()));
    }

    /** By group of probabilities, the mean of some sum in %. */
    double[] percents(ToDoubleFunction<AlertScores.Windows> figure) {
        return IntStream.range(0, AlertScores.EDGES.length - 1)
                .mapToDouble(
                        group -> 100 * sum(one -> figure.applyAsDouble(one.byProbability.get(group))) / countIn(group))
                .toArray();
    }

    private TextTable figures() {
        double windows = sum(one -> (double) one.all.count);
        double misses = sum(one -> one.all.squaredMisses);
        List<Duration> warnings =
                ids.stream().flatMap(one -> one.warnings.stream()).sorted().toList();
        var table = new TextTable().add("", Stream.of("score"));
        BiConsumer<String, String> row = (label, figure) -> table.add(label, Stream.of(figure));
        row.accept("hits: events that it warned of", String.valueOf(warnings.size()));
        row.accept("misses", TextTable.number(sum(one -> (double) one.missed), 0));
        row.accept("alerts raised", TextTable.number(sum(one -> (double) one.alerts), 0));
        row.accept("false alarms among them", TextTable.number(sum(one -> (double) one.falseAlarms), 0));
        row.accept(
                "median warning time", warnings.isEmpty() ? "-" : Durations.format(warnings.get(warnings.size() / 2)));
        row.accept("windows scored", TextTable.number(windows, 0));
        row.accept("mean probability (%)", TextTable.number(100 * sum(one -> one.all.probabilities) / windows, 2));
        row.accept("it happened in (%)", TextTable.number(100 * sum(one -> one.all.outcomes) / windows, 2));
        row.accept("Brier score", TextTable.number(misses / windows, 4));
        row.accept(
                "Brier skill over climatology (%)",
                TextTable.number(100 * (1 - misses / sum(AlertScores::climatologyMisses)), 1));
        row.accept(
                "Brier skill over persistence (%)",
                TextTable.number(100 * (1 - misses / sum(one -> one.persistence.squaredMisses)), 1));
        return table;
    }

    private TextTable reliability() {
        var table = new TextTable().add("probability", Stream.of("mean", "happened", "windows"));
        double[] given = percents(windows -> windows.probabilities);
        double[] happened = percents(windows -> windows.outcomes);
        for (int group = 0; group < given.length; group++) {
            table.add(
                    Math.round(100 * AlertScores.EDGES[group]) + " to "
                            + Math.round(100 * AlertScores.EDGES[group + 1]),
                    Stream.of(
                            TextTable.number(given[group], 1),
                            TextTable.number(happened[group], 1),
                            TextTable.number(countIn(group), 0)));
        }
        return table;
    }

    private double countIn(int group) {
        return sum(one -> (double) one.byProbability.get(group).count);
    }

    private double sum(ToDoubleFunction<AlertScores> figure) {
        return ids.stream().mapToDouble(figure).sum();
    }
}
