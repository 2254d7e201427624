package windsift.farm;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.pipeline.IdModel;
import windsift.pipeline.MemberModel;
import windsift.plant.Terms;
import windsift.stage.neighbours.Conditions;
import windsift.stage.neighbours.Neighbour;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.step.Step;
import windsift.targets.Prediction;
import windsift.targets.Target;
import windsift.weather.Run;
import windsift.weather.RunLog;

/** How much heap a farm takes, whose members' models all stay there. The members are taken to be turbines with weather runs. */
public final class FarmHeap {
    /** For each horizon of a member: its last forecast, the one in its queue, and its parts in the {@link RecentSteps}. */
    private static final int BYTES_A_HORIZON = 1200 + 16 * RecentSteps.ROUNDS;

    private static final int BYTES_A_THRESHOLD = 150;

    /** In a rebuild, a member has a quick model of its own beside it, and a piece of its history. */
    private static final int BYTES_OF_A_PIECE = 60_000;

    // That model's site model has only the hours of the farm's copy, here of one source.
    private static final int BYTES_AN_HOUR = 100;
    private static final int BYTES_OF_FITS = 100_000;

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
        new MemberModel(settings.forModel().forPrior(), memory).advance(0, own, 1, all.get(0), all);
        Memory teacher = Memory.scratch();
        var step = new Step(0, 1, 0, 1, 1, 1, 0, 1, 1, Float.NaN);
        var runs = new RunLog(Memory.scratch(), settings.step());
        Instant start = settings.step().startOf(0);
        runs.offer(new Run(start, List.of(new Run.Value(start, 1, 0))), 0, 0, 0);
        new IdModel(settings.blueprintOf("").quick(), runs, teacher)
                .advance(new ClosedStep(step, Health.SOUND, 1), Terms.NONE);
        IdModel.SITE_NAMES.forEach(teacher::remove);
        long siteBytes = BYTES_OF_FITS
                + (long) (BYTES_AN_HOUR
                        * Archive.STEPS_FOR_FARM
                        / Math.max(1, settings.step().stepsAnHour()));
        return Math.min(members, FarmRebuild.MOST_AT_ONCE) * (teacher.mostHeapBytes() + siteBytes + BYTES_OF_A_PIECE)
                + members
                        * (memory.mostHeapBytes()
                                + (long) settings.horizon()
                                        * (BYTES_A_HORIZON
                                                + BYTES_A_THRESHOLD
                                                        * settings.thresholds().size()));
    }
}
