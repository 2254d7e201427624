package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.alert.Rules;
import windsift.backtest.Backtest;
import windsift.backtest.HtmlReport;
import windsift.backtest.Plan;
import windsift.backtest.Results;
import windsift.backtest.ScoresCsv;
import windsift.backtest.TextReport;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.WeatherFile;
import windsift.output.ForecastCsv;
import windsift.plant.FarmPlan;
import windsift.settings.SettingTable;

@Command(
        name = "backtest",
        description = "Scores models on history, step by step as they would have run live, without Kafka.",
        footer = {
            "  windsift backtest mast.csv --models auto,light,sarima --report report.html",
            "  windsift backtest scada.csv --weather runs.csv --gate 09:00@Europe/Berlin --schedule-out schedules.csv",
            "  windsift backtest turbines.csv --farms farms.csv --capacity 2050 --power-out total.csv"
        })
final class BacktestCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "History files, or - for standard input.")
    List<Path> files = List.of();

    @Option(
            names = "--models",
            split = ",",
            paramLabel = "NAME",
            description = "The models; tests compare with the first (default: --model).")
    List<String> models = List.of();

    @Option(names = "--out", paramLabel = "CSV", description = "Write every forecast.")
    @Nullable
    Path out;

    @Option(names = "--power-out", paramLabel = "CSV", description = "Write every forecast of a farm or a meter.")
    @Nullable
    Path powerOut;

    @Option(names = "--schedule-out", paramLabel = "CSV", description = "Write every schedule. It needs --gate.")
    @Nullable
    Path scheduleOut;

    @Option(
            names = "--alerts-out",
            paramLabel = "CSV",
            description = "Write how each rule stood at each step. It needs --alerts.")
    @Nullable
    Path alertsOut;

    @Option(
            names = "--available",
            description = "Add the power that the wind would give without stops and limits to those files.")
    boolean showsAvailable;

    @Option(names = "--scores", paramLabel = "CSV", description = "Write every measure by series, model and horizon.")
    @Nullable
    Path scores;

    @Option(names = "--report", paramLabel = "HTML", description = "Write a page of charts and tables.")
    @Nullable
    Path report;

    @Option(
            names = "--protocol",
            paramLabel = "NAME",
            description =
                    "live (the default), or paper: the whole series is decomposed, so it looks ahead and cannot be had live.")
    Plan.Protocol protocol = Plan.Protocol.LIVE;

    @Option(
            names = "--at",
            split = ",",
            paramLabel = "STEPS",
            description = "The horizons to report (default 1,3,6,12 and the last).")
    List<Integer> reported = List.of();

    @Option(
            names = "--warm-up",
            paramLabel = "STEPS",
            description = "Steps left unscored, or a share such as 70%% (default: a window, at most 25%%).")
    @Nullable
    String warmUp;

    @Mixin
    HistoryFlags reading;

    @Mixin
    WeatherFlags weather;

    @Mixin
    LimitFlags limits;

    @Mixin
    Capacities capacities;

    @Mixin
    final SettingFlags flags =
            new SettingFlags(SettingFlags.MODEL, SettingFlags.SCHEDULE, SettingFlags.FARMS, SettingFlags.ALERTS);

    BacktestCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        List<String> notes = terminal.keepNotes();
        Configuration configuration = flags.configuration(terminal);
        Plan plan = plan(configuration.settings());
        OutputFiles.requireWritable(
                Arrays.asList(out, powerOut, scheduleOut, alertsOut, scores, report),
                configuration.withOwnFiles(limits.filesWith(weather.filesWith(files))));
        FarmPlan listed = capacities.addedTo(configuration.farms());
        configuration.requireGateFor(scheduleOut);
        configuration.requireRulesFor(alertsOut);
        if (plan.looksAhead() && configuration.hasGates()) {
            throw new UsageException(
                    "--gate does not go with --protocol paper, since the papers make no schedules. Leave one out.");
        }
        if (plan.looksAhead() && configuration.has(SettingTable.ALERTS)) {
            throw new UsageException(
                    "--alerts does not go with --protocol paper, since its forecasts look ahead. Leave one out.");
        }
        if (plan.looksAhead() && !limits.files.isEmpty()) {
            throw new UsageException(
                    "--limits does not go with --protocol paper, since the papers know no limits. Leave one out.");
        }
        if (plan.looksAhead() && !listed.farmIds().isEmpty()) {
            throw new UsageException(
                    "--farms does not go with --protocol paper, since the papers use no neighbours. Leave one out.");
        }
        try (History history = reading.read(files, terminal)) {
            capacities.requireFit(listed, history);
            FarmPlan farms = HistoryFarms.within(history, listed, terminal);
            HistoryFarms.requireCommonSteps(history, farms, configuration);

            history.tracks().forEach(track -> UsageException.checking("", configuration.settingsFor(track)::market));
            show(plan, run(plan, history, farms, configuration), notes);
        }
        return 0;
    }

    private Results run(Plan plan, History history, FarmPlan farms, Configuration configuration) throws IOException {
        Rules rules = configuration
                .rules(RuleChecks.forHistory(history, farms, configuration))
                .orElse(Rules.NONE);
        var csv = ForecastCsv.of(plan.models(), configuration.settings(), plan.looksAhead() ? Plan.LOOKS_AHEAD : "")
                .withAvailable(showsAvailable);
        try (WeatherFile runs = weather.read(history, farms, reading, terminal);
                var written = new ForecastFiles(
                        out,
                        powerOut,
                        scheduleOut,
                        alertsOut,
                        plan.looksAhead() ? csv : ForecastFiles.widened(csv, history),
                        configuration.values().get(SettingTable.QUANTILES))) {
            long total = history.size() * plan.models().size();
            var done = new AtomicLong();
            Results results = new Backtest(
                            plan, written::add, more -> terminal.progress("Readings", done.addAndGet(more), total))
                    .writingSchedules(written::addSchedule)
                    .watching(rules, written::addAlert)
                    .run(
                            history.tracks(),
                            configuration::settingsFor,
                            runs == null ? id -> List.of() : runs::runsOf,
                            farms,
                            limits.read(history, farms, reading, terminal));
            if (warmUp != null && !warmUp.matches("0+%?") && !results.hasScores()) {
                throw new UsageException("--warm-up " + warmUp + " leaves nothing to score: the longest series has "
                        + results.mostSteps() + " steps. Give a shorter one.");
            }
            written.finish();
            if (configuration.hasGates() && !results.hasSchedules()) {
                terminal.note(
                        "There is no schedule to score. That needs power or a power curve, and a whole day of it after a gate and the warm-up.");
            }
            return results;
        }
    }

    private void show(Plan plan, Results results, List<String> notes) throws IOException {
        if (scores != null) {
            Files.writeString(scores, ScoresCsv.of(plan, results));
        }

        results.all().forEach(series -> series.account().ifPresent(terminal::note));

        if (powerOut != null
                && results.all().stream().noneMatch(series -> series.kind().isPlant())) {
            terminal.note(powerOut
                    + " has no rows: there is no meter, and no farm whose members have power or a power curve.");
        }
        if (report != null) {
            Files.writeString(report, HtmlReport.of(plan, results, notes));
        }
        results.warnings().forEach(terminal::note);
        terminal.print(TextReport.of(plan, results));
    }

    private Plan plan(Settings settings) {
        if (protocol == Plan.Protocol.PAPER && !weather.files().isEmpty()) {
            throw new UsageException(
                    "--weather does not go with --protocol paper, since the papers use no weather runs. Leave one out.");
        }
        List<String> names = (models.isEmpty() ? List.of(settings.model()) : models)
                .stream()
                        .map(name -> UsageException.checking(
                                "", () -> settings.with("model", name).model()))
                        .distinct()
                        .toList();
        int last = settings.horizon();
        if (reported.stream().anyMatch(horizon -> horizon < 1 || horizon > last)) {
            throw new UsageException("--at takes horizons from 1 to " + last + ". For later ones, raise --horizon.");
        }

        Stream<Integer> horizons = reported.isEmpty()
                ? Stream.of(1, 3, 6, 12, last).filter(horizon -> horizon <= last)
                : reported.stream();
        return new Plan(names, horizons.distinct().sorted().toList(), protocol, unscored(settings));
    }

    private LongUnaryOperator unscored(Settings settings) {
        if (warmUp == null) {
            return steps -> protocol == Plan.Protocol.PAPER ? 0 : Math.min(settings.window(), steps / 4);
        }
        if (protocol == Plan.Protocol.PAPER) {
            throw new UsageException(
                    "--warm-up does not go with --protocol paper, which scores the last 30%. Leave it out.");
        }
        if (!warmUp.matches("\\d{1,12}|\\d\\d?%")) {
            throw new UsageException(
                    "--warm-up: '" + warmUp + "' is neither a number of steps nor a share such as 70%.");
        }
        long amount = Long.parseLong(warmUp.replace("%", ""));
        return warmUp.endsWith("%") ? steps -> steps * amount / 100 : steps -> amount;
    }
}
