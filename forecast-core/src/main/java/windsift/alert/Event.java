package windsift.alert;

import java.util.Locale;

/** What a rule looks out for. */
public enum Event {
    ABOVE,
    BELOW,
    RISES,
    FALLS;

    public boolean isRamp() {
        return this == RISES || this == FALLS;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Whether it happens in one step of a course.
     *
     * @param span over how many steps at most a ramp builds up. It starts no earlier than the course
     */
    boolean happensAt(float[] course, int step, double value, int span) {
        if (!isRamp()) {
            return this == ABOVE ? course[step] > value : course[step] < value;
        }
        for (int start = Math.max(0, step - span); start < step; start++) {
            if ((this == RISES ? course[step] - course[start] : course[start] - course[step]) >= value) {
                return true;
            }
        }
        return false;
    }
}
