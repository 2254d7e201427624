package windsift.step;

/** What became of a reading. */
public enum Verdict {
    /** It is part of its step. */
    USED(""),
    /** It leaps ahead of its sensor's time, and waits for the next reading to show whether the clock is right. */
    HELD(""),
    /** The same reading had arrived before. */
    DUPLICATE(""),
    LATE("its step had closed"),
    CONFLICT("another value had arrived for the same time"),
    IMPOSSIBLE_SPEED("the speed is outside 0 to " + (int) Reading.MAX_SPEED + " m/s"),
    CLOCK_AHEAD("the time is further ahead of its arrival than the setting max.ahead allows"),
    CLOCK_UNSET("the time is in January 1970 or before 1800: the clock is unset"),
    STRAY_TIME("the time leapt ahead of the sensor's, and the next reading did not follow it"),
    TOO_MANY_READINGS("the open steps hold the limit of " + StepCloser.MAX_OPEN_READINGS + " readings"),
    /** It was missed in an outage. Its step gets no forecast, but the model learns it before it makes the next. */
    BACKLOG(""),
    SPIKE("the speed is further from the one before than wind moves"),
    NOT_HISTORY("it was sent as history, and its step has not ended"),
    NO_SPEED(
            "neither it nor its sensor's last step has a wind_speed or a power; if the field has another name, give that in reading.field.speed");

    private final String explanation;

    Verdict(String explanation) {
        this.explanation = explanation;
    }

    public boolean isRejection() {
        return !explanation.isEmpty();
    }

    /** Why the reading was rejected; empty if it was not. */
    public String explanation() {
        return explanation;
    }
}
