package windsift.step;

import java.util.Arrays;

/** Whether a sensor seemed to be working at one step. The codes are stored, so they must not change. */
public enum Health {
    SOUND(0),
    /** Flat for long enough to stop learning, but not yet to raise an alarm. */
    DOUBTFUL(1),
    STUCK(2),
    /** The step had only spikes, and its speed is a stand-in. */
    SPIKE(3);

    public final int code;

    Health(int code) {
        this.code = code;
    }

    public static Health ofCode(int code) {
        return Arrays.stream(values())
                .filter(health -> health.code == code)
                .findFirst()
                .orElseThrow();
    }
}
