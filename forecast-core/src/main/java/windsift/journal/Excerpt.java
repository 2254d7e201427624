package windsift.journal;

import java.util.List;
import windsift.plant.Limit;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.Health;
import windsift.step.StepLength;
import windsift.weather.Run;

/**
 * Something for an id's {@link Archive}, and for the copy that its farm keeps.
 *
 * @param steps a silent one came after its time, from a backlog or a replay of history
 * @param endsHistory whether it says that a replay of history is over
 */
public record Excerpt(List<JournalEntry> steps, List<Run> runs, List<KnownLimit> limits, boolean endsHistory) {
    public static final Excerpt END_OF_HISTORY = new Excerpt(List.of(), List.of(), List.of(), true);

    public static Excerpt of(JournalEntry step, boolean isPast) {
        return new Excerpt(
                List.of(JournalEntry.of(step.step(), step.health() == Health.SPIKE, step.periodSteps(), isPast)),
                List.of(),
                List.of(),
                false);
    }

    public static Excerpt of(Run run) {
        return new Excerpt(List.of(), List.of(run), List.of(), false);
    }

    public static Excerpt of(KnownLimit limit) {
        return new Excerpt(List.of(), List.of(), List.of(limit), false);
    }

    /**
     * A member's limit for its farm, which gets it as soon as it has come. The member itself takes it only with its next step, and one
     * that is switched off has none.
     */
    public static Excerpt of(Limit limit, StepLength length) {
        return of(new KnownLimit(limit, length.indexOf(limit.issued().minusMillis(1))));
    }

    public static Excerpt read(In in) {
        return new Excerpt(
                in.list(() -> JournalEntry.read(new In(in.bytes(), "step"))),
                in.list(() -> Archive.runIn(in.bytes())),
                in.list(() -> KnownLimit.read(in)),
                in.flag());
    }

    public Out write(Out out) {
        return out.list(steps, step -> out.bytes(step.toBytes()))
                .list(runs, run -> out.bytes(Archive.bytesOf(run)))
                .list(limits, limit -> limit.write(out))
                .flag(endsHistory);
    }
}
