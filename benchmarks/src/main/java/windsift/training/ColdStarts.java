package windsift.training;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import windsift.farm.FarmForecaster;
import windsift.forecast.Report;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.plant.Farms;
import windsift.prior.PriorPart;
import windsift.prior.PriorWeights;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.weather.Run;

/** Starts new sensors at many times of a source's series, with the product's own forecasters, so that a prior sees just what it will see live. */
final class ColdStarts {
    /** Most starts are short, since the first steps are few and matter most. */
    private static final int SHORT_STEPS = 500;

    private static final int SHORT_STARTS_A_LONG_ONE = 8;
    private static final int STARTS_A_GAPPY_ONE = 6;

    /** Primes, so that the starts fall on all hours of the day. */
    private static final int STEPS_BETWEEN_STARTS = 131;

    private static final int STEPS_BETWEEN_STARTS_OF_A_NETWORK = 499;

    /** Later than all readings. */
    private static final Instant NOW = Instant.parse("2100-01-01T00:00:00Z");

    private static final List<Integer> FARM_SIZES = List.of(2, 4, 8, 20);

    private ColdStarts() {}

    /** Whether a source has anything to teach a part. */
    static boolean teaches(Source source, PriorPart part) {
        return switch (part) {
            case SPEED, SPREAD -> true;
            case WEATHER, WEATHER_SPREAD ->
                source.isNetwork() && source.series().get(0).period().equals(Source.HOUR);
            case NEIGHBOURS -> source.isNetwork();
            case NEIGHBOURS_POWER ->
                source.isNetwork()
                        && source.series().get(0).readings().stream().anyMatch(it -> !Double.isNaN(it.powerKw()));
        };
    }

    static boolean isOfFarms(PriorPart part) {
        return part == PriorPart.NEIGHBOURS || part == PriorPart.NEIGHBOURS_POWER;
    }

    /** Runs all starts of a source, and calls {@code afterEach} whenever its sensors have ended. */
    static void run(Source source, PriorPart part, Settings settings, Runnable afterEach) {
        var random = new Random(source.name().hashCode());
        boolean isFarm = isOfFarms(part);
        int stride = source.isNetwork() && !isFarm ? STEPS_BETWEEN_STARTS_OF_A_NETWORK : STEPS_BETWEEN_STARTS;
        for (int from = 0, count = 0; from + SHORT_STEPS <= source.steps(); from += stride, count++) {
            int steps = count % (SHORT_STARTS_A_LONG_ONE + 1) == 0 ? PriorWeights.OUTGROWN_AGE : SHORT_STEPS;
            if (isFarm) {
                List<Measured> members = new ArrayList<>(source.series());
                Collections.shuffle(members, random);
                int size = Math.min(members.size(), FARM_SIZES.get(random.nextInt(FARM_SIZES.size())));
                runFarm(source, members.subList(0, size), from, steps, settings);
            } else {
                for (Measured site : source.series()) {
                    List<Run> runs =
                            part.goesByHours() ? BorrowedRuns.of(source, site, from, steps, random) : List.of();
                    feed(
                            SensorForecaster.withWeather(site.id(), settings, RunSource.of(runs)),
                            withoutPower(withGaps(site.part(source.step(), from, steps), random)));
                }
            }
            afterEach.run();
        }
    }

    private static void runFarm(Source source, List<Measured> members, int from, int steps, Settings alone) {
        Settings settings = alone.withFarms(
                Farms.of(source.name(), members.stream().map(Measured::id).toList()));
        var farm = new FarmForecaster(source.name(), settings, Storage.inMemory(), (forecast, scores, isNew) -> {});

        for (Measured member : members) {
            feed(new SensorForecaster(member.id(), settings), member.part(source.step(), from, steps))
                    .forEach(report -> farm.add(report, NOW.toEpochMilli()));
            farm.markEnded(member.id());
        }
        while (farm.workIfComplete() > 0) {
            // The prior hears each step as the farm takes it up.
        }
    }

    /** Some sensors lose a tenth of their readings. */
    private static List<Reading> withGaps(List<Reading> readings, Random random) {
        return random.nextInt(STARTS_A_GAPPY_ONE) > 0
                ? readings
                : readings.stream().filter(reading -> random.nextInt(10) > 0).toList();
    }

    private static List<Reading> withoutPower(List<Reading> readings) {
        return readings.stream()
                .map(it -> it.withGustAndPower(Double.NaN, Double.NaN))
                .toList();
    }

    private static List<Report> feed(SensorForecaster forecaster, List<Reading> readings) {
        List<Report> reports = new ArrayList<>();
        readings.forEach(
                reading -> reports.addAll(forecaster.accept(reading, NOW).reports()));
        reports.addAll(forecaster.flush());
        return reports;
    }
}
