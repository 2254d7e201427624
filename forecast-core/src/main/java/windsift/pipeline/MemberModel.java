package windsift.pipeline;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.prior.PriorSettings;
import windsift.stage.Pipeline;
import windsift.stage.Score;
import windsift.stage.TrackRecord;
import windsift.stage.neighbours.Neighbour;
import windsift.stage.neighbours.Neighbourhood;
import windsift.state.Memory;
import windsift.targets.Prediction;
import windsift.targets.Target;

/** Corrects one member's forecasts from its neighbours' values of the same step. */
public final class MemberModel {
    // Places in the stored state.
    private static final int HAS_STARTED = 0;
    private static final int LAST_STEP = 1;

    private final PriorSettings settings;
    private final Memory memory;
    private final long[] state;
    private final Neighbourhood around;
    private final Map<Target, Pipeline> pipelines = new EnumMap<>(Target.class);

    public MemberModel(PriorSettings settings, Memory memory) {
        this.settings = settings;
        this.memory = memory;
        state = memory.longs("progress", 2);
        around = new Neighbourhood(settings, memory);
        Stream.of(Target.values())
                .filter(target -> partOf(target, memory).has("series"))
                .forEach(this::open);
    }

    static Memory partOf(Target target, Memory member) {
        return member.part("target" + target.code());
    }

    /**
     * Learns the member's next step, and returns the corrected forecasts from it. There are none without neighbours, or from a step
     * that cannot be trusted: the member's own then stand exactly as they are.
     *
     * @param self null unless its step can be trusted
     * @param present the members whose same step can, in the order of their ids
     * @throws ArithmeticException if the model has failed; it is then of no further use
     */
    public List<Prediction> advance(
            long step, List<Prediction> own, int runReach, @Nullable Neighbour self, List<Neighbour> present) {
        if (own.isEmpty() || own.get(0).horizons() != settings.horizon()) {
            return List.of();
        }
        long missing = step - state[LAST_STEP] - 1;
        boolean startsStretch = state[HAS_STARTED] == 0 || missing < 0 || missing >= settings.horizon();
        for (long skipped = step - missing; skipped < step && !startsStretch; skipped++) {
            around.skip();
            advanceAll(skipped, Map.of(), false);
        }
        state[HAS_STARTED] = 1;
        state[LAST_STEP] = step;
        Map<Target, Prediction> byTarget = new EnumMap<>(Target.class);
        own.forEach(prediction -> byTarget.put(prediction.target(), prediction));
        around.advance(self, present, missing == 0, byTarget.keySet(), runReach);
        byTarget.keySet().forEach(this::open);
        List<Prediction> corrected = advanceAll(step, byTarget, startsStretch);
        return neighbours() == 0 ? List.of() : corrected;
    }

    /** How many steps it has learned, those of short gaps included. */
    public long rows() {
        return pipelines.values().stream()
                .mapToLong(pipeline -> pipeline.series().now() + 1)
                .max()
                .orElse(0);
    }

    /** How many it listened to in that step. */
    public int neighbours() {
        return around.count();
    }

    /** How the recent final forecasts of the speed did, by horizon; empty for a meter. */
    public List<Score> scores() {
        Pipeline speed = pipelines.get(Target.SPEED);
        return speed == null ? List.of() : speed.stage(TrackRecord.class).scores();
    }

    /** A target that the member has no forecast of gets a blank row, so that its rows stay one step apart. */
    private List<Prediction> advanceAll(long step, Map<Target, Prediction> own, boolean startsStretch) {
        List<Prediction> corrected = new ArrayList<>();
        pipelines.forEach((target, pipeline) -> {
            Prediction first = own.get(target);
            if (first == null) {
                pipeline.skip(target, step, settings.horizon(), startsStretch);
            } else {
                corrected.add(pipeline.advance(first.origin(step, startsStretch), first));
            }
        });
        return corrected;
    }

    private void open(Target target) {
        pipelines.computeIfAbsent(target, absent -> Stages.corrected(target, around, settings, memory));
    }
}
