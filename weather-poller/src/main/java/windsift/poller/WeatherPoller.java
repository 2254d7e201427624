package windsift.poller;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.history.Site;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.step.Durations;
import windsift.weather.Run;
import windsift.wire.RegistryException;

/** Polls an Open-Meteo server for some sites, and publishes each run that is new. */
public final class WeatherPoller implements AutoCloseable {
    /** How far the published runs should reach beyond any moment. */
    private static final Duration REACH = Duration.ofDays(3);

    /** How much further a request reaches, and so how long an unchanged run lasts before it must be extended. */
    private static final Duration SPARE_REACH = Duration.ofDays(2);

    /** Beyond two weeks, a location counts as more than one call. */
    private static final Duration MOST_REACH = Duration.ofDays(13);

    /** How long a single poll waits when the server asks it to. */
    private static final Duration PATIENCE_OF_ONE_POLL = Duration.ofMinutes(5);

    private static final int MOST_NAMED_SITES = 5;

    private final Map<Location, List<Site>> sitesByLocation;
    private final Set<String> sensorIds;
    private final OpenMeteoUrl url;
    private final OpenMeteoClient client;
    private final RunTopic topic;
    private final Timekeeper time;
    private final Consumer<String> warnings;
    private final Consumer<String> progress;
    private final Duration wantedInterval;
    private final Duration interval;
    private final int batchSize;

    /** Locations that the server has refused. Each is asked for alone, so that its batch is not split at every poll. */
    private final Set<Location> refused = new HashSet<>();

    /** Null while it is unknown what the topic holds: at the start, and after Kafka has failed. */
    private @Nullable PublishedRuns published;

    /**
     * Checks the address and the settings, and then the broker and the registry.
     *
     * @param address a server, or a full endpoint with parameters
     * @param warnings takes lines for the user, which never hold the API key
     */
    public WeatherPoller(
            List<Site> sites,
            String address,
            SettingValues values,
            Cluster cluster,
            Timekeeper time,
            Consumer<String> warnings,
            Consumer<String> progress) {
        this(
                sites,
                new OpenMeteoUrl(
                        address, values.given(SettingTable.WEATHER_API_KEY).orElse("")),
                new PollSettings(values),
                new KafkaRunTopic(cluster, time, warnings),
                time,
                warnings,
                progress);
    }

    WeatherPoller(
            List<Site> sites,
            OpenMeteoUrl url,
            PollSettings settings,
            RunTopic topic,
            Timekeeper time,
            Consumer<String> warnings,
            Consumer<String> progress) {
        this.url = url;
        this.topic = topic;
        this.time = time;
        this.warnings = warnings;
        this.progress = progress;
        sitesByLocation =
                sites.stream().collect(Collectors.groupingBy(Location::of, LinkedHashMap::new, Collectors.toList()));
        sensorIds = sites.stream().map(Site::sensorId).collect(Collectors.toSet());
        var budget = new CallBudget(settings.limits);
        client = new OpenMeteoClient(url, settings.timeout, budget, time, warnings);
        batchSize = Math.min(settings.batch, budget.mostAtOnce());
        wantedInterval = settings.interval;
        interval = Collections.max(List.of(wantedInterval, budget.shortestInterval(sitesByLocation.size())));
    }

    /** Polls once, and returns whether every site now has the server's present run on the topic. */
    public boolean pollOnce() throws InterruptedException {
        announce("once");
        return new Poll(PATIENCE_OF_ONE_POLL).run();
    }

    /** Polls until the timekeeper stops it, or the key, the address or the login to Kafka proves wrong. */
    public void pollForever() throws InterruptedException {
        announce("every " + Durations.format(interval));
        if (!interval.equals(wantedInterval)) {
            warnings.accept(
                    "A poll every " + Durations.format(wantedInterval) + " would pass the limits on calls, so the"
                            + " interval is longer. If the server allows more, raise weather.calls.per.minute, .hour and .day,"
                            + " or set them to 0.");
        }
        while (true) {
            Instant next = time.now().plus(interval);
            try {
                new Poll(ChronoUnit.FOREVER.getDuration()).run();
            } catch (ClusterException | RegistryException | ApiException e) {
                if (isDenial(e) || isDenial(e.getCause())) {
                    throw e;
                }
                warnings.accept("This poll is given up, and the next will try again: " + e.getMessage());
                published = null;
            }
            Duration left = Duration.between(time.now(), next);
            time.sleep(left.isNegative() ? Duration.ZERO : Collections.min(List.of(left, interval)));
        }
    }

    @Override
    public void close() {
        topic.close();
    }

    /** Unlike an outage, a wrong login or a missing right does not pass by itself. */
    private static boolean isDenial(@Nullable Throwable failure) {
        return failure instanceof AuthenticationException || failure instanceof AuthorizationException;
    }

    private void announce(String howOften) {
        progress.accept("Polling " + url + " " + howOften + " for " + count(sensorIds.size(), "site") + " at "
                + count(sitesByLocation.size(), "location") + ".");
        url.warnings().forEach(warnings);
    }

    private Duration requestedReach() {
        return Collections.min(List.of(REACH.plus(SPARE_REACH).plus(interval), MOST_REACH));
    }

    private PublishedRuns recallPublished() throws InterruptedException {
        if (published == null) {
            var runs = new PublishedRuns();
            topic.readSince(time.now().minus(requestedReach()), sensorIds, runs::add);
            published = runs;
        }
        return published;
    }

    private List<List<Location>> batches() {
        List<Location> trusted = sitesByLocation.keySet().stream()
                .filter(location -> !refused.contains(location))
                .toList();
        List<List<Location>> batches = new ArrayList<>();
        for (int from = 0; from < trusted.size(); from += batchSize) {
            batches.add(trusted.subList(from, Math.min(from + batchSize, trusted.size())));
        }
        sitesByLocation.keySet().stream().filter(refused::contains).forEach(location -> batches.add(List.of(location)));
        return batches;
    }

    private List<Site> sitesAt(Location location) {
        return requireNonNull(sitesByLocation.get(location));
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** One pass over all locations. */
    private final class Poll {
        private final Duration patience;
        private final PublishedRuns known;
        private final Map<String, List<String>> failedIdsByReason = new LinkedHashMap<>();
        private int newRuns;

        Poll(Duration patience) throws InterruptedException {
            this.patience = patience;
            known = recallPublished();
        }

        boolean run() throws InterruptedException {
            for (List<Location> batch : batches()) {
                fetch(batch);
            }
            report();
            return failedIdsByReason.isEmpty();
        }

        private void fetch(List<Location> batch) throws InterruptedException {
            // The server counts the hours from the start of the present one, and includes that.
            var outcome = client.fetch(batch, requestedReach().toHours() + 2, patience);
            if (outcome instanceof OpenMeteoClient.Answered answer) {
                batch.forEach(refused::remove);
                publish(batch, answer);
            } else if (outcome instanceof OpenMeteoClient.Unavailable trouble) {
                batch.forEach(location -> sitesAt(location).forEach(site -> fail(site, trouble.reason())));
            } else if (outcome instanceof OpenMeteoClient.Refused refusal && batch.size() == 1) {
                refused.add(batch.get(0));
                sitesAt(batch.get(0)).forEach(site -> fail(site, refusal.reason()));
            } else {
                // A refusal does not say which location is at fault.
                fetch(batch.subList(0, batch.size() / 2));
                fetch(batch.subList(batch.size() / 2, batch.size()));
            }
        }

        private void publish(List<Location> batch, OpenMeteoClient.Answered answer) {
            // A record keeps whole milliseconds, and rounding down would date the run before it was had.
            Instant issued = answer.received().plusNanos(999_999).truncatedTo(ChronoUnit.MILLIS);
            Instant mustCover = issued.plus(interval).plus(REACH);
            Map<String, Run> runs = new LinkedHashMap<>();
            for (int i = 0; i < batch.size(); i++) {
                for (Site site : sitesAt(batch.get(i))) {
                    runFor(site, answer.profiles().get(i), issued)
                            .filter(run -> known.lacks(site.sensorId(), run, mustCover))
                            .ifPresent(run -> runs.put(site.sensorId(), run));
                }
            }
            topic.publish(runs);
            runs.forEach(known::add);
            newRuns += runs.size();
        }

        private Optional<Run> runFor(Site site, WindProfile profile, Instant issued) {
            List<Run.Value> values = profile.at(site.heightMetres());
            if (values.isEmpty()) {
                fail(site, "the model has no wind for that place");
                return Optional.empty();
            }
            try {
                return Optional.of(new Run(issued, values));
            } catch (IllegalArgumentException flaw) {
                fail(site, "the server's run cannot be used, since " + flaw.getMessage());
                return Optional.empty();
            }
        }

        private void fail(Site site, String reason) {
            failedIdsByReason.computeIfAbsent(reason, any -> new ArrayList<>()).add(site.sensorId());
        }

        private void report() {
            failedIdsByReason.forEach((reason, ids) -> {
                int named = Math.min(ids.size(), MOST_NAMED_SITES);
                warnings.accept("No run for " + String.join(", ", ids.subList(0, named))
                        + (named < ids.size() ? " and " + (ids.size() - named) + " more" : "") + ": " + reason + ".");
            });
            int failed =
                    failedIdsByReason.values().stream().mapToInt(List::size).sum();
            progress.accept("Published " + count(newRuns, "run") + "; " + (sensorIds.size() - newRuns - failed)
                    + " unchanged, " + failed + " failed.");
        }
    }
}
