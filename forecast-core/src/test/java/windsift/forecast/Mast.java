package windsift.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.journal.RebuildCause;
import windsift.step.Reading;
import windsift.step.Verdict;
import windsift.targets.Status;
import windsift.targets.Target;
import windsift.weather.Notice;
import windsift.weather.Run;

/** One sensor as the stream drives it: saved after every reading, and restored from its bytes whenever a test likes. */
final class Mast {
    final OpenStorage storage = new OpenStorage();
    final List<Forecast> forecasts = new ArrayList<>();
    final List<Verdict> verdicts = new ArrayList<>();
    final List<RebuildCause> rebuilds = new ArrayList<>();
    int strays;
    final List<String> damaged = new ArrayList<>();
    long stepsLeft = Long.MAX_VALUE;
    SensorForecaster forecaster;
    /** The weather runs that have come, and that the forecaster has yet to take. */
    final List<Run> runs = new ArrayList<>();

    private final Settings settings;

    Mast(Settings settings) {
        this.settings = settings;
        restore();
    }

    /** A sensor that has been sent some readings, long after their time, and has closed all its steps. */
    static Mast after(Settings settings, List<Reading> readings) {
        var mast = new Mast(settings);
        readings.forEach(reading -> mast.send(reading, Winds.NOW));
        return mast.flush();
    }

    void restore() {
        forecaster = new SensorForecaster(
                "mast",
                settings,
                storage,
                new ForecasterHost() {
                    @Override
                    public boolean hasTime() {
                        return stepsLeft-- > 0;
                    }

                    @Override
                    public void onDamage(String part) {
                        damaged.add(part);
                    }

                    @Override
                    public void onRebuild(RebuildCause cause) {
                        rebuilds.add(cause);
                    }
                },
                this::takeRuns);
    }

    Verdict send(Reading reading, Instant arrival) {
        return take(forecaster.accept(reading, arrival));
    }

    /** Sends ten-minute readings, each as its step ends. */
    void sendLive(List<Reading> readings) {
        readings.forEach(reading -> send(reading, reading.time().plus(Winds.STEP)));
    }

    void teach(List<Reading> history) {
        for (int i = 0; i < history.size(); i++) {
            take(forecaster.teach(history.get(i), Winds.NOW, i == history.size() - 1));
        }
    }

    void fallSilent() {
        forecasts.addAll(Report.forecastsIn(forecaster.onSilence()));
        forecaster.save();
    }

    Mast flush() {
        forecasts.addAll(Report.forecastsIn(forecaster.flush()));
        forecasts.addAll(Report.forecastsIn(forecaster.catchUp()));
        forecaster.save();
        return this;
    }

    List<Float> speeds() {
        return forecasts.stream().map(it -> it.measured().of(Target.SPEED)).toList();
    }

    List<Status> statuses() {
        return forecasts.stream().map(Forecast::status).toList();
    }

    /** The forecasts from a step on. */
    List<Forecast> from(int step) {
        return forecasts.stream()
                .filter(forecast -> !forecast.cutoff().isBefore(Winds.at(step)))
                .toList();
    }

    private Verdict take(SensorForecaster.Outcome outcome) {
        forecasts.addAll(outcome.forecasts());
        verdicts.add(outcome.verdict());
        strays += outcome.heldWasStray() ? 1 : 0;
        forecaster.save();
        return outcome.verdict();
    }

    private void takeRuns(Instant until, Consumer<Notice> taker) {
        List<Run> taken = runs.stream()
                .filter(run -> !run.issued().isAfter(until))
                .sorted(Comparator.comparing(Run::issued))
                .toList();
        runs.removeAll(taken);
        taken.forEach(taker);
    }
}
