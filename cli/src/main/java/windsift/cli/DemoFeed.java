package windsift.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import windsift.cluster.Cluster;
import windsift.cluster.RunPublisher;
import windsift.feed.Publisher;
import windsift.feed.Replay;
import windsift.feed.SimulatedFleet;
import windsift.forecast.Settings;
import windsift.plant.Limit;
import windsift.step.StepLength;

/** What a demo publishes: files, or a simulated fleet. */
interface DemoFeed {
    /** Sends readings, and any weather runs, until there are no more. It calls the tick often, which throws when the demo is to stop. */
    void send(Cluster cluster, Publisher publisher, Runnable tick) throws InterruptedException;

    /** A simulated fleet with enough past to warm up on. An endless one then goes on, much faster than real time. */
    static DemoFeed simulated(
            SimulatedFleet fleet, Limit outage, Settings settings, boolean endless, Terminal terminal) {
        StepLength step = settings.step();
        // A schedule rests on the runs only after some days of them.
        long stepsToBid = settings.market().gates().isEmpty()
                ? 0
                : Math.min(1000, Duration.ofDays(5).dividedBy(step.nominal()));
        long pastSteps = Math.max(settings.window() + 64, stepsToBid);
        var pause = Duration.ofSeconds(2);

        terminal.note("No file was given, so this is a SIMULATED fleet of " + fleet.size()
                + " sensors, some of them the turbines of a farm, and their weather runs: "
                + pastSteps + " steps of their past"
                + (endless ? ", then a step of " + step + " every " + pause.toSeconds() + " s." : "."));
        return (cluster, publisher, tick) -> {
            long now = step.indexOf(Instant.now());
            if (cluster.limitsTopic().isPresent()) {
                Replay.send(Stream.of(outage), cluster, tick);
            }
            try (var weather = cluster.weatherTopic().isPresent() ? new RunPublisher(cluster) : null) {
                for (long index = now - pastSteps; endless || index < now; index++) {
                    if (index >= now) {
                        terminal.pause(pause);
                    }
                    tick.run();
                    if (weather != null) {
                        // A run that is issued during this step must be in Kafka before the step's readings.
                        fleet.runs(index).forEach(weather::send);
                        weather.flush();
                    }
                    fleet.readings(index).forEach(publisher::send);
                }
            }
            publisher.flush();
        };
    }
}
