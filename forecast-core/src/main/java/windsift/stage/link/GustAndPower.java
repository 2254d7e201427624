package windsift.stage.link;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import windsift.model.Past;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.targets.Distribution;
import windsift.targets.Projection;
import windsift.targets.Target;

/** A sensor's gusts and measured power. Each is made when its first value comes, so a sensor without them pays nothing. */
public final class GustAndPower {
    /** Counts the changes to what gusts, power and meters forecast or store, as a recipe's revision does for a model. */
    public static final int REVISION = 2;

    private static final String REVISION_KEY = "targets.revision";
    private static final String GUST = "gust";
    private static final String POWER = "power";
    private static final int SLICES = 200;

    private record Gusts(GustLink link, LinkStage target) {}

    private record Turbine(
            PowerRange range, LearnedCurve link, ShortfallCheck shortfall, Hold hold, LinkStage target) {}

    private final Past past;
    private final Memory memory;
    private @Nullable Gusts gusts;
    private @Nullable Turbine turbine;
    private double believedKw = Double.NaN;

    public GustAndPower(Past past, Memory memory) {
        this.past = past;
        this.memory = memory;
        gusts = memory.part(GUST).has("series") ? openGusts() : null;
        turbine = memory.part(POWER).has("series") ? openTurbine() : null;
    }

    public static void markRevision(Memory memory) {
        memory.longs(REVISION_KEY, 1)[0] = REVISION;
    }

    public static boolean isOutdatedIn(Memory memory) {
        return memory.has(REVISION_KEY) && memory.longs(REVISION_KEY, 1)[0] != REVISION;
    }

    /** Learns from the site's newest step, and follows the speed's final forecast from it.
     *
     * @param usesWeather the horizons at which that forecast rests on a weather run
     */
    public void advance(List<Distribution> speeds, IntPredicate usesWeather) {
        Step step = past.series().step();
        boolean isSpeedTrusted = past.series().isTrusted(past.series().now());
        if (gusts == null && isSpeedTrusted && !Float.isNaN(step.gust())) {
            gusts = openGusts();
        }
        if (turbine == null && isSpeedTrusted && !Float.isNaN(step.powerKw())) {
            turbine = openTurbine();
        }
        if (gusts != null) {
            boolean isLearned = isSpeedTrusted && !Float.isNaN(step.gust());
            if (isLearned) {
                gusts.link().learn(step.speed(), step.gust());
            }
            gusts.target()
                    .advance(isLearned ? step.gust() : Double.NaN, !Float.isNaN(step.gust()), speeds, usesWeather);
        }
        if (turbine != null) {
            advancePower(turbine, step, isSpeedTrusted, speeds, usesWeather);
        }
    }

    /** By horizon from 1; empty if the sensor reports no gusts. */
    public List<Distribution> gusts() {
        return gusts == null ? List.of() : gusts.target().distributions();
    }

    /** What the wind would allow, by horizon from 1; empty if the sensor reports no power. */
    public List<Distribution> availablePower() {
        return turbine == null ? List.of() : turbine.target().distributions();
    }

    /** Whether the sensor has ever reported power. */
    public boolean isTurbine() {
        return turbine != null;
    }

    /** Whether the turbine is stopped or curtailed. */
    public boolean isHeldBack() {
        return turbine != null && turbine.hold().isOn();
    }

    /** Equally likely powers of a turbine that is held back. */
    public double[] heldBackSlices(int horizon) {
        Turbine known = requireNonNull(turbine);
        return known.hold()
                .slices(availablePower().get(horizon - 1), known.link().scale(), horizon, SLICES);
    }

    /** The newest step's power; NaN if it had none, or one that is not believed. */
    public double believedKw() {
        return turbine == null ? past.series().step().powerKw() : believedKw;
    }

    /** How many steps the power curve has been learned from. */
    public long stepsOfPower() {
        return turbine == null ? 0 : turbine.target().measuredSteps();
    }

    public Projection gustProjection() {
        return requireNonNull(gusts).target().projection();
    }

    public Projection powerProjection() {
        return requireNonNull(turbine).target().projection().within(lowestKw(), highestKw(), isHeldBack());
    }

    public double lowestKw() {
        return requireNonNull(turbine).range().lowest();
    }

    public double highestKw() {
        return requireNonNull(turbine).link().highest();
    }

    /** Whether the turbine could have given a power. */
    public boolean isPlausible(double kilowatts) {
        return !requireNonNull(turbine).range().isOutside(kilowatts);
    }

    /** By how much the last gust was stronger than is usual at its speed, on its scale; 0 if unknown. */
    public double gustDeparture() {
        return gusts == null ? 0 : gusts.target().departure();
    }

    /** The same for the last power. */
    public double powerDeparture() {
        return turbine == null ? 0 : turbine.target().departure();
    }

    private void advancePower(
            Turbine known, Step step, boolean isSpeedTrusted, List<Distribution> speeds, IntPredicate usesWeather) {
        boolean wasSent = !Float.isNaN(step.powerKw());
        believedKw = wasSent && known.range().admit(step.powerKw()) ? step.powerKw() : Double.NaN;
        boolean canJudge = isSpeedTrusted && !Double.isNaN(believedKw);
        boolean fallsShort = canJudge && known.link().fallsShort(step.speed(), believedKw);
        boolean isHeld =
                known.shortfall().isHold(fallsShort, believedKw, known.link().at(step.speed()));
        if (past.series().run() == 1 || (fallsShort && !isHeld)) {
            known.hold().end();
        }
        known.hold().advance(believedKw, isHeld, known.link().highest());
        boolean ranFreely = canJudge && !known.hold().isOn();
        if (ranFreely) {
            known.link().learn(step.speed(), believedKw);
        }
        known.target().advance(ranFreely ? believedKw : Double.NaN, wasSent, speeds, usesWeather);
    }

    private Gusts openGusts() {
        markRevision(memory);
        Memory part = memory.part(GUST);
        var link = new GustLink(part);
        return new Gusts(link, new LinkStage(past, Target.GUST, link, part));
    }

    private Turbine openTurbine() {
        markRevision(memory);
        Memory part = memory.part(POWER);
        var range = new PowerRange(part);
        var link = new LearnedCurve(part.part("curve"), range);
        return new Turbine(
                range, link, new ShortfallCheck(part), new Hold(part), new LinkStage(past, Target.POWER, link, part));
    }
}
