package windsift.cli;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import picocli.CommandLine.Option;
import windsift.avro.WindReading;
import windsift.history.History;
import windsift.history.Track;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.stage.link.PowerRange;

/** The flag {@code --capacity [ID=]KW}, and the check of capacities against readings. */
final class Capacities {
    /** So many of a plant's highest powers may be faults. */
    private static final double SHARE_OF_SPIKES = 0.005;

    private static final double MOST_GROWTH = 200;

    @Option(
            names = "--capacity",
            paramLabel = "[ID=]KW",
            description = "Of each turbine and meter, or of one id. It bounds the forecasts. May be repeated.")
    List<String> flags = List.of();

    /** Some farms with these capacities. One for an id wins over the file's. */
    FarmPlan addedTo(FarmPlan listed) {
        Map<String, Double> capacities = parsed();
        return UsageException.checking("--capacity: ", () -> listed.map(farms -> farms.with(capacities)));
    }

    /** Refuses a plan with these capacities unless a history's readings agree with it. */
    void requireFit(FarmPlan plan, History history) {
        parsed().keySet().stream()
                .filter(id -> !id.equals(Farms.EACH)
                        && !history.sensorIds().contains(id)
                        && !plan.farmIds().contains(id))
                .findFirst()
                .ifPresent(id -> {
                    throw new UsageException("--capacity: no sensor or farm is called " + id
                            + ". `windsift convert` shows the sensors' ids.");
                });

        Map<String, Double> highest = new HashMap<>();
        for (Track track : history.tracks()) {
            String id = track.sensorId();
            if (track.hasPower()
                    && !plan.editions().values().stream()
                            .allMatch(farms -> farms.statedKw().isEmpty())) {
                double kilowatts = highestOf(
                        StreamSupport.stream(track.spliterator(), false)
                                .map(WindReading::getPowerKw)
                                .filter(Objects::nonNull),
                        track.size());
                requireFit(
                        id,
                        plan.editions().values().stream().map(farms -> farms.capacityOf(id)),
                        kilowatts,
                        track.size());
                plan.last().above(id).forEach(farm -> highest.merge(farm, kilowatts, Math::max));
            }
        }
        highest.forEach(
                (farm, ofMember) -> requireFit(farm, Stream.of(plan.last().capacityOf(farm)), ofMember, 0));
    }

    /** The highest of so many powers, without the few that may be faults. */
    static double highestOf(Stream<Double> powers, long count) {
        var highest = new PriorityQueue<Double>();
        powers.forEach(kilowatts -> {
            highest.add(kilowatts);
            if (highest.size() > 1 + SHARE_OF_SPIKES * (double) count) {
                highest.remove();
            }
        });
        return highest.isEmpty() ? 0 : highest.element();
    }

    /** Refuses an id's capacities if even the largest is plainly wrong for its highest power in so many readings, or if two are in different units. */
    static void requireFit(String id, Stream<Double> capacitiesKw, double highestKw, long readings) {
        List<Double> stated =
                capacitiesKw.filter(kilowatts -> !kilowatts.isNaN()).toList();
        double largest = stated.stream().reduce(0.0, Math::max);
        stated.stream()
                .filter(kilowatts -> PowerRange.contradicts(highestKw, (double) readings, largest)
                        || kilowatts < largest / MOST_GROWTH)
                .findFirst()
                .ifPresent(kilowatts -> {
                    throw new UsageException("The capacity of " + id + " cannot be " + text(kilowatts)
                            + " kW: its readings reach " + text(highestKw) + " kW. Give both in kW.");
                });
    }

    static String text(double kilowatts) {
        return new BigDecimal(Float.toString((float) kilowatts))
                .stripTrailingZeros()
                .toPlainString();
    }

    private Map<String, Double> parsed() {
        Map<String, Double> capacities = new HashMap<>();
        for (String flag : flags) {
            int equals = flag.lastIndexOf('=');
            String kilowatts = flag.substring(equals + 1);
            if (!kilowatts.matches("\\d{1,12}(\\.\\d+)?") || Double.parseDouble(kilowatts) == 0) {
                throw new UsageException(
                        "--capacity: '" + kilowatts + "' is not a number of kW above 0, such as 2050.");
            }
            capacities.put(flag.substring(0, Math.max(0, equals)), Double.parseDouble(kilowatts));
        }
        return capacities;
    }
}
