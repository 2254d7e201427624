package windsift.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.weather.Run;
import windsift.weather.Source;

/** Runs of some sources as the poller would publish them: four a day, each with hourly values for five days. They do not follow the readings. */
record WeatherFeed(int sources) {
    private static final Duration CYCLE = Duration.ofHours(6);
    private static final int HOURS = 126;

    /** Those that are issued after one time and by another, in order of issue. */
    Stream<Run> between(Instant after, Instant until) {
        long first = Math.floorDiv(after.getEpochSecond(), CYCLE.toSeconds()) + 1;
        return Stream.iterate(
                        Instant.EPOCH.plus(CYCLE.multipliedBy(first)),
                        issued -> !issued.isAfter(until),
                        issued -> issued.plus(CYCLE))
                .flatMap(issued -> IntStream.range(0, sources).mapToObj(source -> runOf(source, issued)));
    }

    private static Run runOf(int source, Instant issued) {
        var random = new Random(issued.getEpochSecond() + source);
        return new Run(
                Source.of("model" + source, 100),
                issued,
                IntStream.range(0, HOURS)
                        .mapToObj(hour -> {
                            Instant valid = issued.plus(Duration.ofHours(hour - 6));
                            double days = (double) valid.getEpochSecond() / 86_400;
                            double speed =
                                    7 + 3 * Math.sin(1.1 * days) + 2 * Math.sin(4.3 * days) + random.nextDouble();
                            return new Run.Value(
                                    valid,
                                    Math.rint(100 * speed) / 100,
                                    Math.rint(170 + 160 * Math.sin(0.7 * days) + 20 * random.nextDouble()));
                        })
                        .toList());
    }
}
