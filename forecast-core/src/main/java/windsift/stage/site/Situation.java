package windsift.stage.site;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import windsift.step.StepLength;
import windsift.weather.Outlook;
import windsift.weather.Wind;

/**
 * What the runs say of one hour, as a row of floats: the mix of the site's own sources, and then each source by itself, neighbours' included. Speeds
 * are in m/s, and what is unknown is NaN.
 */
final class Situation {
    /** The mix's speed is given from so many hours before to as many after, since fronts come early or late. */
    static final int REACH = 4;

    // The columns. The speeds come first.
    static final int SPEEDS = 2 * REACH + 1;

    /** The wind's vector over an hour to each side. */
    static final int EAST = SPEEDS;

    static final int NORTH = SPEEDS + 1;

    /** How much it changes across its direction from the hours before to those after. */
    static final int TURN = SPEEDS + 2;

    static final int REVISION = SPEEDS + 3;

    /** From the newest run's issue, in hours. */
    static final int LEAD = SPEEDS + 4;

    static final int DAY_SIN = SPEEDS + 5;
    static final int DAY_COS = SPEEDS + 6;
    private static final int FIRST_SLOT = SPEEDS + 7;

    /** A slot has its speed, and the two components of its wind. */
    static final int SLOT_COLUMNS = 3;

    private Situation() {}

    /** The first column of a slot, which is also the width of a row with so many slots. */
    static int columnOf(int slot) {
        return FIRST_SLOT + SLOT_COLUMNS * slot;
    }

    /** That of the hour which starts with a step; null if no run covers it. */
    static float @Nullable [] of(Outlook outlook, int slots, long step, StepLength length) {
        long time = length.startOf(step).getEpochSecond();
        double[] speeds = outlook.speedsAround(time, REACH);
        if (speeds == null) {
            return null;
        }
        var row = new float[columnOf(slots)];
        Arrays.fill(row, Float.NaN);
        for (int i = 0; i < SPEEDS; i++) {
            row[i] = (float) speeds[i];
        }
        Wind near = requireNonNull(outlook.meanOver(time, -1, 1));
        Wind before = requireNonNullElse(outlook.meanOver(time, -3, -1), near);
        Wind after = requireNonNullElse(outlook.meanOver(time, 1, 3), near);
        row[EAST] = (float) near.east();
        row[NORTH] = (float) near.north();
        row[TURN] = (float)
                (((after.east() - before.east()) * near.north() - (after.north() - before.north()) * near.east())
                        / vectorSpeed(row));
        row[REVISION] = (float) near.revision();
        row[LEAD] = (float) ((double) (1000 * time - near.issuedMillis()) / 3.6e6);
        double[] harmonics = length.harmonicsOf(step);
        row[DAY_SIN] = (float) harmonics[0];
        row[DAY_COS] = (float) harmonics[1];
        for (int slot = 0; slot < slots; slot++) {
            Wind wind = outlook.near(slot, time);
            if (wind != null) {
                row[columnOf(slot)] = (float) wind.speed();
                row[columnOf(slot) + 1] = (float) wind.east();
                row[columnOf(slot) + 2] = (float) wind.north();
            }
        }
        return row;
    }

    /** The mix's mean speed over so many hours to each side. */
    static double speed(float[] row, int hours) {
        double sum = 0;
        for (int i = REACH - hours; i <= REACH + hours; i++) {
            sum += row[i];
        }
        return sum / (2 * hours + 1);
    }

    /** It is never zero. */
    static double vectorSpeed(float[] row) {
        return Math.sqrt(row[EAST] * row[EAST] + row[NORTH] * row[NORTH]) + 1e-3;
    }
}
