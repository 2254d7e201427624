package windsift.poller;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import windsift.weather.Source;
import windsift.wire.RegistryException;

/** Polls an Open-Meteo server for some sites, and publishes each run that is new. */
public final class WeatherPoller implements AutoCloseable {
    /** How far the published runs should reach beyond any moment. */
    private static final Duration REACH = Duration.ofDays(3);

    /** How much further a request reaches, and so how long an unchanged run lasts before it must be extended. */
    private static final Duration SPARE_REACH = Duration.ofDays(2);

    /** Beyond two weeks, a location counts as more than one call. */
    private static final Duration MOST_REACH = Duration.ofDays(13);

    /** Bounds the size of a reply. */
    private static final int MOST_CALLS_A_REQUEST = 1000;

    /** How long a single poll waits when the server asks it to. */
    private static final Duration PATIENCE_OF_ONE_POLL = Duration.ofMinutes(5);

    private final Map<Location, List<Site>> sitesByLocation;
    private final Set<String> sensorIds;
    private final OpenMeteoUrl url;
    private final OpenMeteoClient client;
    private final RunTopic topic;
    private final Timekeeper time;
    private final Consumer<String> warnings;
    private final Consumer<String> progress;
    private final Duration wantedInterval;
    private final CallBudget budget;
    private final ModelUpdates updates;
    private final int batchSize;

    /** By model, what a location counts as against the limits on calls. */
    private final Map<WeatherModel, Integer> members = new HashMap<>();

    /** The time until the next poll, which depends on how many calls the last one needed. */
    private Duration interval;

    /** Locations that the server has refused for a model. Each is asked for alone, so that its batch is not split at every poll. */
    private final Set<Map.Entry<WeatherModel, Location>> refused = new HashSet<>();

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
        budget = new CallBudget(settings.limits);
        client = new OpenMeteoClient(url, settings.timeout, budget, time, warnings);
        updates = new ModelUpdates(client, time);
        batchSize = settings.batch;
        url.models().forEach(model -> members.put(model, model.likelyMembers(url.isOfEnsembles())));
        wantedInterval = settings.interval;
        interval = intervalAfter(url.models());
    }

    /** Polls once, and returns whether the server has answered, and every site has a run of some model. */
    public boolean pollOnce() throws InterruptedException {
        announce("once");
        return new Poll(PATIENCE_OF_ONE_POLL).run();
    }

    /** Publishes the runs of the past between two times, and returns whether the server had some for every site and model. */
    public boolean fill(Instant since, Instant until) throws InterruptedException {
        announce("for the runs since " + since);
        Failures failures = new PastRuns(url, client, topic, progress).fill(sitesByLocation, since, until);
        failures.report(warnings);
        return failures.count() == 0;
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
            Instant start = time.now();
            try {
                new Poll(ChronoUnit.FOREVER.getDuration()).run();
            } catch (ClusterException | RegistryException | ApiException e) {
                if (isDenial(e) || isDenial(e.getCause())) {
                    throw e;
                }
                warnings.accept("This poll is given up, and the next will try again: " + e.getMessage());
                published = null;
            }
            Duration left = Duration.between(time.now(), start.plus(interval));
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
                + count(sitesByLocation.size(), "location") + ", from "
                + url.models().stream().map(WeatherModel::source).collect(Collectors.joining(", ")) + ".");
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

    private Duration intervalAfter(List<WeatherModel> asked) {
        int calls = sitesByLocation.size()
                * asked.stream().mapToInt(this::membersOf).sum();
        return Collections.max(List.of(wantedInterval, budget.shortestInterval(calls)));
    }

    private int membersOf(WeatherModel model) {
        return requireNonNull(members.get(model));
    }

    private List<List<Location>> batches(WeatherModel model) {
        Map<Boolean, List<Location>> byRefusal = sitesByLocation.keySet().stream()
                .collect(Collectors.partitioningBy(location -> refused.contains(Map.entry(model, location))));
        List<Location> trusted = requireNonNull(byRefusal.get(false));
        int size = Math.max(
                1, Math.min(batchSize, Math.min(MOST_CALLS_A_REQUEST, budget.mostAtOnce()) / membersOf(model)));
        List<List<Location>> batches = new ArrayList<>();
        for (int from = 0; from < trusted.size(); from += size) {
            batches.add(trusted.subList(from, Math.min(from + size, trusted.size())));
        }
        requireNonNull(byRefusal.get(true)).forEach(location -> batches.add(List.of(location)));
        return batches;
    }

    private List<Site> sitesAt(Location location) {
        return requireNonNull(sitesByLocation.get(location));
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** One pass over all models and locations. */
    private final class Poll {
        private final Duration patience;
        private final PublishedRuns known;
        private final Failures failures = new Failures();
        private final Set<String> served = new HashSet<>();
        private int unanswered;
        private int newRuns;
        private int unchangedRuns;

        Poll(Duration patience) throws InterruptedException {
            this.patience = patience;
            known = recallPublished();
        }

        boolean run() throws InterruptedException {
            List<WeatherModel> asked = new ArrayList<>();
            for (WeatherModel model : url.models()) {
                ModelUpdates.State state = updates.stateOf(model);
                if (state == ModelUpdates.State.DUE) {
                    asked.add(model);
                    fetch(model);
                } else if (state == ModelUpdates.State.INCOMPLETE) {
                    progress.accept("The new run of " + model.source()
                            + " is not on all servers yet, and is left for the next poll.");
                }
            }
            interval = intervalAfter(asked);
            failures.report(warnings);
            if (!asked.isEmpty()) {
                progress.accept("Published " + count(newRuns, "run") + "; " + unchangedRuns + " unchanged, "
                        + failures.count() + " failed.");
            }
            return unanswered == 0 && (asked.size() < url.models().size() || served.equals(sensorIds));
        }

        private void fetch(WeatherModel model) throws InterruptedException {
            int before = unanswered;
            for (List<Location> batch : batches(model)) {
                fetch(model, batch);
            }
            if (unanswered == before) {
                updates.markFetched(model);
            }
        }

        private void fetch(WeatherModel model, List<Location> batch) throws InterruptedException {
            // The server counts the hours from the start of the present one, and includes that.
            URI uri = url.request(model, batch, requestedReach().toHours() + 2);
            var outcome = client.fetch(
                    new OpenMeteoClient.Request(uri, batch.size(), batch.size() * membersOf(model)), patience);
            if (outcome instanceof OpenMeteoClient.Answered answer) {
                batch.forEach(location -> refused.remove(Map.entry(model, location)));
                answer.profiles().stream()
                        .filter(profile -> !profile.levels().isEmpty())
                        .findAny()
                        .ifPresent(profile -> members.put(model, profile.members()));
                publish(model, batch, answer);
            } else if (outcome instanceof OpenMeteoClient.Unavailable) {
                unanswered++;
                batch.forEach(location -> failures.add(model, sitesAt(location), outcome.reason()));
            } else if (batch.size() == 1) {
                refused.add(Map.entry(model, batch.get(0)));
                failures.add(model, sitesAt(batch.get(0)), outcome.reason());
            } else {
                // A refusal does not say which location is at fault.
                fetch(model, batch.subList(0, batch.size() / 2));
                fetch(model, batch.subList(batch.size() / 2, batch.size()));
            }
        }

        private void publish(WeatherModel model, List<Location> batch, OpenMeteoClient.Answered answer) {
            // A record keeps whole milliseconds, and rounding down would date the run before it was had.
            Instant issued = answer.received().plusNanos(999_999).truncatedTo(ChronoUnit.MILLIS);
            Instant mustCover = issued.plus(interval).plus(REACH);
            List<Map.Entry<String, Run>> runs = new ArrayList<>();
            for (int i = 0; i < batch.size(); i++) {
                for (Site site : sitesAt(batch.get(i))) {
                    for (Run run : runsFor(site, model, answer.profiles().get(i), issued)) {
                        served.add(site.sensorId());
                        if (known.lacks(site.sensorId(), run, mustCover)) {
                            runs.add(Map.entry(site.sensorId(), run));
                        } else {
                            unchangedRuns++;
                        }
                    }
                }
            }
            topic.publish(runs);
            runs.forEach(run -> known.add(run.getKey(), run.getValue()));
            newRuns += runs.size();
        }

        private List<Run> runsFor(Site site, WeatherModel model, WindProfile profile, Instant issued) {
            List<Run> runs = new ArrayList<>();
            String reason = "the model has no wind for that place";
            for (int height : profile.heightsFor(site.heightMetres())) {
                try {
                    runs.add(new Run(Source.of(model.source(), height), issued, profile.at(height, 0)));
                } catch (IllegalArgumentException flaw) {
                    reason = "the server's run cannot be used, since " + flaw.getMessage();
                }
            }
            if (runs.isEmpty()) {
                failures.add(model, List.of(site), reason);
            }
            return runs;
        }
    }
}
