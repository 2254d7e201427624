package windsift.stream.store;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Forecast;
import windsift.stage.Score;

/**
 * The latest forecasts of this instance's farms, their members and its meters. They are on the heap, and each task puts
 * its own there again when it starts. It may be read from any thread.
 */
public final class PlantBoard {
    private static final int RECENT_STEPS = 256;

    /** A sensor's final forecast, with how its recent ones did, by horizon. */
    public record Member(Forecast forecast, List<Score> scores) {}

    /** The power in one step; NaN unless all of it was measured. */
    public record Measured(Instant step, float kilowatts) {}

    /**
     * A farm's total, or a meter.
     *
     * @param recent the last steps since the task started, oldest first
     */
    public record Plant(WindPowerForecast forecast, List<Measured> recent) {
        public boolean isMeter() {
            return forecast.getMembers() == 0;
        }
    }

    private final Set<Part> parts = ConcurrentHashMap.newKeySet();

    /** Returns where a task is to put its forecasts, until it {@link Part#leave leaves}. */
    public Part join() {
        var part = new Part();
        parts.add(part);
        return part;
    }

    public Optional<Member> member(String id) {
        return parts.stream()
                .flatMap(part -> Stream.ofNullable(part.members.get(id)))
                .max(Comparator.comparing(member -> member.forecast().cutoff()));
    }

    public Optional<Plant> plant(String id) {
        return parts.stream()
                .flatMap(part -> Stream.ofNullable(part.plants.get(id)))
                .max(Comparator.comparing(plant -> plant.forecast().getCutoff()));
    }

    public Stream<Plant> plants() {
        return parts.stream().flatMap(part -> part.plants.values().stream());
    }

    /** How many farms may have work that they can do now. */
    public int farmsAtWork() {
        return parts.stream().mapToInt(part -> part.farmsAtWork).sum();
    }

    /** How many farms are at work, or have a step that waits for some member. */
    public int unfinishedFarms() {
        return parts.stream().mapToInt(part -> part.unfinishedFarms).sum();
    }

    /** One task's part. Only that task's thread may change it. */
    public final class Part {
        private final Map<String, Member> members = new ConcurrentHashMap<>();
        private final Map<String, Plant> plants = new ConcurrentHashMap<>();
        private volatile int farmsAtWork;
        private volatile int unfinishedFarms;

        private Part() {}

        public void put(Forecast forecast, List<Score> scores) {
            members.put(forecast.id(), new Member(forecast, scores));
            // A turbine is a meter only while it has no speed.
            plants.remove(forecast.id());
        }

        public void put(WindPowerForecast forecast) {
            String id = forecast.getId().toString();
            Plant before = plants.get(id);
            List<Measured> recent = new ArrayList<>(before == null ? List.of() : before.recent());
            recent.removeIf(measured -> !measured.step().isBefore(forecast.getCutoff()));
            recent.add(new Measured(forecast.getCutoff(), requireNonNullElse(forecast.getPowerKw(), Float.NaN)));
            plants.put(
                    id,
                    new Plant(
                            forecast,
                            List.copyOf(recent.subList(Math.max(0, recent.size() - RECENT_STEPS), recent.size()))));
        }

        public void remove(String id) {
            members.remove(id);
            plants.remove(id);
        }

        public void countFarms(int atWork, int unfinished) {
            farmsAtWork = atWork;
            unfinishedFarms = unfinished;
        }

        public void leave() {
            parts.remove(this);
        }
    }
}
