package windsift.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.feed.Publisher;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.output.ForecastTable;
import windsift.output.OutcomeJoin;
import windsift.plant.FarmPlan;
import windsift.stream.ForecastService;
import windsift.targets.Target;
import windsift.wire.PublishedForecasts;

/** A demo once its broker is up: it feeds the forecaster, and reads the forecasts back from their topic. */
final class Demo {
    private static final long NANOS_BETWEEN_ROWS = Duration.ofSeconds(1).toNanos();

    /** Added to a step, this is longer than the wait for a silent sensor under the default grace. */
    private static final Duration USUAL_GRACE = Duration.ofMinutes(2);

    private final Terminal terminal;
    private final Configuration configuration;
    private final FarmPlan farms;
    private final Rules rules;
    private final ForecastFiles files;
    private final Map<String, OutcomeJoin> joins = new HashMap<>();
    private final Map<String, OutcomeJoin> powerJoins = new HashMap<>();
    private final Map<String, String> unshown = new TreeMap<>();
    private final AtomicReference<Duration> skipped = new AtomicReference<>(Duration.ZERO);
    private final InstantSource clock = () -> Instant.now().plus(requireNonNull(skipped.get()));
    private final AtomicBoolean over = new AtomicBoolean();
    private @Nullable DemoSchedules schedules;
    private long schedulesRead;
    private long shownAtNanos = System.nanoTime();
    private long forecasts;
    private long powerForecasts;
    private long forecastsInFile = -1;

    Demo(Terminal terminal, Configuration configuration, FarmPlan farms, Rules rules, ForecastFiles files) {
        this.rules = rules;
        this.terminal = terminal;
        this.configuration = configuration;
        this.farms = farms;
        this.files = files;
    }

    void run(DemoFeed feed, boolean exit) throws IOException {
        Settings settings = configuration.settings();
        Cluster cluster = configuration.cluster();
        try (var service = ForecastService.start(
                        settings.withFarms(() -> farms), Optional.of(rules), configuration.stream(), cluster, clock);
                var follower = new Follower(cluster, cluster.forecastsTopic(), true);
                var powers = cluster.powerTopic()
                        .map(topic -> new Follower(cluster, topic, true))
                        .orElse(null);
                var daily =
                        configuration.hasGates() ? new DemoSchedules(cluster, terminal, settings.step(), files) : null;
                var alerts = files.hasAlerts() ? new AlertFeed(cluster, true, files::addAlert) : null;
                var publisher = new Publisher(cluster)) {
            schedules = daily;
            var feeding = CompletableFuture.runAsync(() -> send(feed, cluster, publisher));
            terminal.note("The dashboard is at " + service.url());
            terminal.print(ForecastTable.header(Target.SPEED));
            Consumer<BooleanSupplier> readUntil = done -> {
                while (!done.getAsBoolean()) {
                    terminal.throwIfStopped();
                    service.requireAlive();
                    follower.forecasts(terminal::note).forEach(record -> take(PublishedForecasts.of(record)));
                    // An empty topic would make each round wait.
                    if (powers != null && powerForecasts < service.metrics().powerForecasts()) {
                        powers.powerForecasts(terminal::note).forEach(record -> take(PublishedForecasts.of(record)));
                    }
                    if (daily != null && schedulesRead < service.metrics().schedules()) {
                        schedulesRead += daily.read();
                    }
                    if (alerts != null) {
                        alerts.read();
                    }
                    show(false);
                    if (exit) {
                        terminal.status(() -> String.format(
                                Locale.ROOT,
                                "%,d readings sent, %,d forecasts read back",
                                publisher.acknowledged(),
                                forecasts));
                    }
                }
            };
            try {
                readUntil.accept(feeding::isDone);
                terminal.throwIfStopped();
                feeding.join();
                drain(service, readUntil);
                readToEnd(follower, () -> forecasts >= service.metrics().forecasts(), readUntil);
                if (powers != null) {
                    readToEnd(powers, () -> powerForecasts >= service.metrics().powerForecasts(), readUntil);
                }
                if (daily != null) {
                    schedulesRead += daily.read();
                }
                if (alerts != null) {
                    alerts.readToEnd();
                    alerts.finish();
                }
                show(true);
                finishFiles();
                terminal.note("Done: " + service.metrics().summary() + ".");
                readUntil.accept(() -> exit);
            } catch (Terminal.Stopped stopped) {
                if (exit) {
                    throw stopped;
                }
                finishFiles();
            } finally {
                over.set(true);
                feeding.exceptionally(failure -> null).join();
            }
        }
    }

    /** Waits until every reading is forecast. A file's last step may be incomplete and would close only after a silence, so
     * the forecaster's clock is moved ahead until no step is open. */
    private void drain(ForecastService service, Consumer<BooleanSupplier> readUntil) {
        Instant fed = clock.instant();
        readUntil.accept(() -> service.hasProcessedUntil(fed));
        // A sensor may be done while its last reports are still on their way to its farm or its rules, which one more
        // round shows.
        boolean hasOneStage = farms.farmIds().isEmpty() && rules.isEmpty();
        boolean isCertain = hasOneStage;
        while (!isCertain || service.unfinishedSensors() > 0) {
            boolean isDone = service.unfinishedSensors() == 0;
            if (!isDone) {
                skipped.updateAndGet(configuration.settings().step().nominal().plus(USUAL_GRACE)::plus);
            }
            Instant later = clock.instant();
            readUntil.accept(() -> service.hasProcessedUntil(later.plusSeconds(1)));
            isCertain = isDone || hasOneStage;
        }
    }

    private void readToEnd(Follower follower, BooleanSupplier hasAllCounted, Consumer<BooleanSupplier> readUntil) {
        // The forecaster's count is too high if a transaction was aborted. Reading to the topic's end then has to do.
        Instant committed = clock.instant().plusSeconds(5);
        readUntil.accept(() -> hasAllCounted.getAsBoolean()
                || (clock.instant().isAfter(committed) && follower.presentEnd().getAsBoolean()));
    }

    private void send(DemoFeed feed, Cluster cluster, Publisher publisher) {
        try {
            feed.send(cluster, publisher, () -> {
                if (over.get() || terminal.isStopping()) {
                    throw new Terminal.Stopped();
                }
            });
        } catch (InterruptedException e) {
            throw new CompletionException(e);
        }
    }

    private void take(Forecast forecast) {
        boolean isPlant = forecast.firstTarget() == Target.POWER;
        forecasts += isPlant ? 0 : 1;
        powerForecasts += isPlant ? 1 : 0;
        if (schedules != null) {
            schedules.add(forecast);
        }
        unshown.put(forecast.id(), ForecastTable.row(forecast));
        if (!files.isEmpty()) {
            (isPlant ? powerJoins : joins)
                    .computeIfAbsent(forecast.id(), absent -> new OutcomeJoin(files::add))
                    .add(List.of(forecast));
        }
    }

    /** Prints each id's latest forecast, at most once a second unless it is to be now. */
    private void show(boolean now) {
        if (!unshown.isEmpty() && (now || System.nanoTime() - shownAtNanos > NANOS_BETWEEN_ROWS)) {
            terminal.print(String.join("", unshown.values()));
            unshown.clear();
            shownAtNanos = System.nanoTime();
        }
    }

    /** Writes the files. They are written again at the end only if other senders have caused more forecasts since. */
    private void finishFiles() throws IOException {
        if (forecasts + powerForecasts != forecastsInFile) {
            forecastsInFile = forecasts + powerForecasts;
            joins.values().forEach(OutcomeJoin::finish);
            powerJoins.values().forEach(OutcomeJoin::finish);
            if (schedules != null) {
                schedules.finish();
            }
            files.finish();
        }
    }
}
