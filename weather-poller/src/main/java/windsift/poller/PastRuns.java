package windsift.poller;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.history.Site;
import windsift.weather.Run;
import windsift.weather.Source;

/**
 * Fills the history from the Previous Runs service. That has no whole runs: for each hour it has the value of the last run that started one, two
 * or three days before. So each run here is put together from the newest of those values that were surely published by its time of issue. It is
 * up to a day older than a live run would have been, and never newer.
 */
final class PastRuns {
    private static final int MOST_DAYS_OLD = 3;

    /** From a model's start until the server has the run. The slowest global models take about eight hours. */
    private static final Duration PUBLICATION = Duration.ofHours(10);

    private static final Duration CYCLE = Duration.ofHours(6);

    /** With the days around them that their runs reach, a request has ten weeks. */
    private static final Duration ISSUED_IN_A_REQUEST = Duration.ofDays(65);

    /** Each day back has ten variables, and each two weeks of those count as a call. */
    private static final int CALLS_A_REQUEST = MOST_DAYS_OLD * 5;

    private final OpenMeteoUrl url;
    private final OpenMeteoClient client;
    private final RunTopic topic;
    private final Consumer<String> progress;
    private final Failures failures = new Failures();

    /** By sensor and model, when its earliest run on the topic was issued. */
    private final Map<List<String>, Instant> earliest = new HashMap<>();

    PastRuns(OpenMeteoUrl url, OpenMeteoClient client, RunTopic topic, Consumer<String> progress) {
        this.url = url;
        this.client = client;
        this.topic = topic;
        this.progress = progress;
    }

    /**
     * Publishes the runs that were issued between two times, but only those before the ones on the topic. It goes backwards, so that a second
     * attempt continues the first.
     */
    Failures fill(Map<Location, List<Site>> sitesByLocation, Instant since, Instant until) throws InterruptedException {
        Set<String> ids = sitesByLocation.values().stream()
                .flatMap(List::stream)
                .map(Site::sensorId)
                .collect(Collectors.toSet());
        topic.readSince(Instant.EPOCH, ids, (id, run) -> {
            if (!run.issued().isBefore(since)) {
                earliest.merge(
                        List.of(id, run.source().name()),
                        run.issued(),
                        BinaryOperator.minBy(Comparator.naturalOrder()));
            }
        });
        for (WeatherModel model : url.models()) {
            for (var location : sitesByLocation.entrySet()) {
                Map<Site, Instant> ends = new LinkedHashMap<>();
                location.getValue()
                        .forEach(site -> ends.put(
                                site,
                                Collections.min(List.of(
                                        until,
                                        earliest.getOrDefault(List.of(site.sensorId(), model.source()), until)))));
                fill(model, location.getKey(), ends, since);
            }
        }
        return failures;
    }

    private void fill(WeatherModel model, Location location, Map<Site, Instant> ends, Instant since)
            throws InterruptedException {
        List<Site> sites = List.copyOf(ends.keySet());
        long published = 0;
        boolean hasAsked = false;
        for (Instant end = Collections.max(ends.values());
                !issuesIn(since, end).isEmpty();
                end = end.minus(ISSUED_IN_A_REQUEST)) {
            List<Instant> issues = issuesIn(Collections.max(List.of(since, end.minus(ISSUED_IN_A_REQUEST))), end);
            URI uri = url.requestOfPast(
                    model,
                    location,
                    dayOf(issues.get(issues.size() - 1)).minusDays(1),
                    dayOf(issues.get(0)).plusDays(MOST_DAYS_OLD),
                    MOST_DAYS_OLD);
            var outcome = client.fetch(
                    new OpenMeteoClient.Request(uri, 1, CALLS_A_REQUEST), ChronoUnit.FOREVER.getDuration());
            if (!(outcome instanceof OpenMeteoClient.Answered answer)) {
                failures.add(model, sites, outcome.reason());
                return;
            }
            List<Map.Entry<String, Run>> runs = runsIn(answer.profiles().get(0), model, issues, ends);
            topic.publish(runs);
            published += runs.size();
            hasAsked = true;
        }
        if (hasAsked && published == 0) {
            failures.add(model, sites, "the server has no past runs for that place and time");
        }
        progress.accept(String.format(
                Locale.ROOT,
                "Published %,d past runs of %s for %s%s.",
                published,
                model.source(),
                sites.get(0).sensorId(),
                sites.size() > 1 ? " and " + (sites.size() - 1) + " more" : ""));
    }

    private static List<Map.Entry<String, Run>> runsIn(
            WindProfile profile, WeatherModel model, List<Instant> issues, Map<Site, Instant> ends) {
        List<Map.Entry<String, Run>> runs = new ArrayList<>();
        for (Instant issued : issues) {
            ends.forEach((site, end) -> profile.heightsFor(site.heightMetres()).forEach(height -> {
                List<Run.Value> values = knownAt(issued, profile, height);
                if (issued.isBefore(end)
                        && values.stream().anyMatch(value -> value.valid().isAfter(issued))) {
                    runs.add(Map.entry(site.sensorId(), new Run(Source.of(model.source(), height), issued, values)));
                }
            }));
        }
        return runs;
    }

    private static List<Run.Value> knownAt(Instant issued, WindProfile profile, int height) {
        Instant first = issued.minus(Duration.ofHours(OpenMeteoUrl.PAST_HOURS));
        Map<Instant, Run.Value> newest = new TreeMap<>();
        for (int days = 1; days <= MOST_DAYS_OLD; days++) {
            Instant last = issued.minus(PUBLICATION).plus(Duration.ofDays(days));
            profile.at(height, days).stream()
                    .filter(value ->
                            !value.valid().isBefore(first) && !value.valid().isAfter(last))
                    .forEach(value -> newest.putIfAbsent(value.valid(), value));
        }
        return List.copyOf(newest.values());
    }

    /** The times at which the runs of 00, 06, 12 and 18 UTC count as published, from one time and before another, newest first. */
    private static List<Instant> issuesIn(Instant from, Instant until) {
        long cycles = Math.floorDiv(until.minus(PUBLICATION).toEpochMilli() - 1, CYCLE.toMillis());
        return Stream.iterate(
                        Instant.EPOCH.plus(CYCLE.multipliedBy(cycles)).plus(PUBLICATION),
                        issued -> !issued.isBefore(from),
                        issued -> issued.minus(CYCLE))
                .toList();
    }

    private static LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }
}
