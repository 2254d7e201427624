package windsift.step;

import windsift.state.In;
import windsift.state.Out;

/**
 * A reading in the precision that it is stored in, so that a restored sensor sees the same values.
 *
 * @param speed NaN if it has none, and {@link #SPIKE} if it was a spike
 * @param signedPeriod in seconds: positive if the sensor stated it, negative if it is inferred, and 0 if unknown
 */
record Sample(long millis, float speed, float direction, float signedPeriod, float gust, float powerKw, float limitKw) {
    private static final float SPIKE = Float.NEGATIVE_INFINITY;
    /** The length of an array that can hold one. */
    static final int NUMBERS = 7;

    // The bits of a set of fields.
    static final int SPEED_FIELD = 1;
    static final int DIRECTION_FIELD = 2;
    static final int GUST_FIELD = 4;
    static final int POWER_FIELD = 8;
    static final int LIMIT_FIELD = 16;

    /** Those that a step may have to wait for before it has ever seen them. */
    static final int ALL_FIELDS = 15;

    /** Of a reading that is rejected for its speed, the time and the power are kept. */
    static Sample of(Reading reading) {
        boolean isRejected = reading.hasImpossibleSpeed();
        float period = (float) reading.periodSeconds();
        return new Sample(
                reading.time().toEpochMilli(),
                isRejected ? Float.NaN : (float) reading.speed() + 0f,
                isRejected || reading.hasImpossibleDirection() ? Float.NaN : (float) reading.direction(),
                period > 0 ? (reading.periodIsInferred() ? -period : period) : 0,
                isRejected || reading.hasImpossibleGust() ? Float.NaN : (float) reading.gust(),
                reading.hasImpossiblePower() ? Float.NaN : (float) reading.powerKw() + 0f,
                (float) reading.limitKw());
    }

    static Sample in(double[] stored) {
        return new Sample(
                (long) stored[0],
                (float) stored[1],
                (float) stored[2],
                (float) stored[3],
                (float) stored[4],
                (float) stored[5],
                (float) stored[6]);
    }

    static Sample read(In in) {
        return new Sample(in.number(), in.real(), in.real(), in.real(), in.real(), in.real(), in.real());
    }

    void storeIn(double[] stored) {
        System.arraycopy(
                new double[] {(double) millis, speed, direction, signedPeriod, gust, powerKw, limitKw},
                0,
                stored,
                0,
                NUMBERS);
    }

    byte[] toBytes() {
        return new Out()
                .number(millis)
                .floats(speed, direction, signedPeriod, gust, powerKw, limitKw)
                .toBytes();
    }

    boolean hasSpeed() {
        return speed >= 0;
    }

    boolean hasPower() {
        return !Float.isNaN(powerKw);
    }

    /** What tells a repeat from a contradiction: the speed, or for a meter a number below -1 that stands for its power. */
    float signature() {
        return Float.isNaN(speed) && hasPower() ? -2 - Math.abs(powerKw) : speed;
    }

    boolean isSpike() {
        return speed == SPIKE;
    }

    /** What stays of a spike: its power, and the knowledge that no good speed is coming for this time. */
    Sample asSpike() {
        return new Sample(millis, SPIKE, direction, signedPeriod, Float.NaN, powerKw, limitKw);
    }

    /** The fields that it has a value for. A spike counts as a speed. */
    int fields() {
        return (Float.isNaN(speed) ? 0 : SPEED_FIELD)
                | (Float.isNaN(direction) ? 0 : DIRECTION_FIELD)
                | (Float.isNaN(gust) ? 0 : GUST_FIELD)
                | (hasPower() ? POWER_FIELD : 0)
                | (Float.isNaN(limitKw) ? 0 : LIMIT_FIELD);
    }

    /** Whether the fields that both have are equal. */
    boolean agreesWith(Sample other) {
        return agree(speed, other.speed)
                && agree(direction, other.direction)
                && agree(gust, other.gust)
                && agree(powerKw, other.powerKw);
    }

    /** This sample with the fields that only another has. If that brings the first good speed, its own fields come first. */
    Sample joinedWith(Sample other) {
        return !hasSpeed() && other.hasSpeed() ? other.at(millis).filledFrom(this) : filledFrom(other);
    }

    private Sample filledFrom(Sample other) {
        float joinedSpeed = either(speed, other.speed);
        float joinedGust = either(gust, other.gust);
        return new Sample(
                millis,
                joinedSpeed,
                either(direction, other.direction),
                signedPeriod == 0 ? other.signedPeriod : signedPeriod,
                Reading.isImpossibleGust(joinedGust, joinedSpeed) ? Float.NaN : joinedGust,
                either(powerKw, other.powerKw),
                either(limitKw, other.limitKw));
    }

    /** This sample, with an earlier one's value for those of some fields that it lacks. A gust or a spike does not last. */
    Sample holding(Sample earlier, int fields) {
        return filledFrom(new Sample(
                millis,
                (fields & SPEED_FIELD) != 0 && earlier.hasSpeed() ? earlier.speed : Float.NaN,
                (fields & DIRECTION_FIELD) != 0 ? earlier.direction : Float.NaN,
                0,
                Float.NaN,
                (fields & POWER_FIELD) != 0 ? earlier.powerKw : Float.NaN,
                (fields & LIMIT_FIELD) != 0 ? earlier.limitKw : Float.NaN));
    }

    private static boolean agree(float one, float other) {
        return Float.isNaN(one) || Float.isNaN(other) || one == other;
    }

    private static float either(float first, float second) {
        return Float.isNaN(first) ? second : first;
    }

    Sample at(long otherMillis) {
        return new Sample(otherMillis, speed, direction, signedPeriod, gust, powerKw, limitKw);
    }

    Sample stating(float periodSeconds) {
        return new Sample(millis, speed, direction, periodSeconds, gust, powerKw, limitKw);
    }

    boolean statesPeriod() {
        return signedPeriod > 0;
    }

    /** The stated or inferred period; 0 if there is none. */
    long periodMillis() {
        return Math.round(1000.0 * Math.abs(signedPeriod));
    }

    /** Whether another sample for the same time repeats this one or contradicts it. */
    Verdict judgeRepeat(Sample other) {
        boolean isPart = Float.isNaN(other.speed) && other.fields() != 0;
        return (isPart ? agreesWith(other) : Float.compare(signature(), other.signature()) == 0)
                ? Verdict.DUPLICATE
                : Verdict.CONFLICT;
    }

    /** Whether another sample for the same time adds to this one: the first good speed, or a field and no contradiction. */
    boolean isAddedToBy(Sample other) {
        return (!hasSpeed() && other.hasSpeed()) || ((other.fields() & ~fields()) != 0 && agreesWith(other));
    }
}
