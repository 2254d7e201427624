package windsift.targets;

import java.util.Arrays;
import windsift.step.Step;

/** What is forecast. The codes are stored, so they must not change. */
public enum Target {
    SPEED(0),
    GUST(1),
    POWER(2);

    private final int code;

    Target(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    public static Target ofCode(int code) {
        return Arrays.stream(values())
                .filter(target -> target.code == code)
                .findFirst()
                .orElseThrow();
    }

    /** What a step measured of it; NaN if nothing, since a sensor gets the stages of every target that it has a value of. */
    public float in(Step step) {
        return switch (this) {
            case SPEED -> step.speed();
            case GUST -> step.gust();
            case POWER -> step.powerKw();
        };
    }

    /** Its scale, where its values lie between two. */
    public Scale scale(double lowest, double highest) {
        return switch (this) {
            case SPEED, GUST -> new RootScale(highest);
            case POWER -> Scale.ofPower(lowest, highest);
        };
    }
}
