package windsift.farm;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.forecast.Settings;
import windsift.pipeline.MemberModel;
import windsift.stage.neighbours.Conditions;
import windsift.stage.neighbours.Neighbour;
import windsift.state.Memory;
import windsift.targets.Prediction;
import windsift.targets.Target;

/** How much heap a farm takes, whose members' models all stay there. The members are taken to be turbines with weather runs. */
public final class FarmHeap {
    /** For each horizon of a member: its last forecast, the one in its queue, and its parts in the {@link RecentSteps}. */
    private static final int BYTES_A_HORIZON = 1200 + 16 * RecentSteps.ROUNDS;

    private static final int BYTES_A_THRESHOLD = 150;

    private FarmHeap() {}

    public static long bytesFor(int members, Settings settings) {
        var blank = new double[settings.horizon()];
        List<Prediction> own = Stream.of(Target.values())
                .map(target -> Prediction.of(target, target.scale(0, 1), 0, blank, blank))
                .toList();
        List<Neighbour> all = IntStream.range(0, members)
                .mapToObj(i -> Neighbour.of("" + i, new Conditions(0, 0, 0, 0, 0, 0, 0, 0, 0), own.get(0)))
                .toList();
        // A model opens all its parts at its first step.
        Memory memory = Memory.scratch();
        new MemberModel(settings.forModel().forPrior(), memory).advance(0, own, true, all.get(0), all);
        return members
                * (memory.mostHeapBytes()
                        + (long) settings.horizon()
                                * (BYTES_A_HORIZON
                                        + BYTES_A_THRESHOLD
                                                * settings.thresholds().size()));
    }
}
