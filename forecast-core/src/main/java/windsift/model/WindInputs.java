package windsift.model;

import windsift.learn.Inputs;
import windsift.model.Trends.Span;
import windsift.targets.Observation;

/**
 * The inputs of the models that work on the undecomposed speed. Each group improved the forecasts across sites; see
 * docs/method.md.
 */
final class WindInputs {
    static final int CORE_COUNT = 22;
    static final int ALL_COUNT = CORE_COUNT + 15;
    static final int WEATHER_COUNT = 10;

    // The wind keeps a direction for days, so direction inputs are slow to learn and easy to overfit. A smaller spread
    // limits their influence.
    private static final double DIRECTION_SPREAD = 0.65;

    private WindInputs() {}

    /** A subset that is small enough for a model with a memory of a few weeks to learn. */
    static Inputs core(Past past) {
        Trends trends = past.trends();
        Observation.Detail detail = past.series().newest().detail();
        double speed = trends.value();
        double z = trends.standardLevel();
        return new Inputs()
                .add(trends.change(), trends.level(), z * z - 1, trends.rootLevel())
                .add(
                        speed - trends.mean(Span.S3),
                        speed - trends.mean(Span.S12),
                        speed - trends.mean(Span.S48),
                        speed - trends.mean(Span.S200))
                // Zero unless readings come faster than the step.
                .add(detail.lastTenth() - speed, detail.lastThird() - speed)
                .add(1)
                .add(trends.harmonics())
                // The daily cycle differs between a sea breeze and a land wind.
                .weighted(
                        DIRECTION_SPREAD,
                        trends.cycleSin() * trends.directionSin(),
                        trends.cycleCos() * trends.directionSin(),
                        trends.cycleSin() * trends.directionCos(),
                        trends.cycleCos() * trends.directionCos())
                .add(trends.turn(Span.S3), trends.turn(Span.S12), trends.turn(Span.S48));
    }

    static Inputs all(Past past) {
        Trends trends = past.trends();
        double speed = trends.value();
        double sin = trends.directionSin();
        double cos = trends.directionCos();
        // In gusty spells a departure is mostly noise and reverts sooner.
        double gustiness = StrictMath.log(trends.jump(Span.S12) / (trends.usualJump() + 1e-3) + 0.1);
        return core(past)
                .add(speed - trends.mean(Span.S2))
                .add(
                        trends.jump(Span.S4) - trends.usualJump(),
                        trends.jump(Span.S24) - trends.usualJump(),
                        past.series().newest().detail().spread())
                .add(
                        gustiness * (speed - trends.mean(Span.S3)),
                        gustiness * (speed - trends.mean(Span.S12)),
                        gustiness * trends.level())
                .add(vectorTrend(trends, Span.S4), vectorTrend(trends, Span.S12))
                .weighted(DIRECTION_SPREAD, sin, cos, speed * 2 * sin * cos, speed * (cos * cos - sin * sin))
                .weighted(
                        DIRECTION_SPREAD, trends.east() - trends.east(Span.S3), trends.north() - trends.north(Span.S3));
    }

    /** A short description of the weather, for finding the times that were like it. */
    static Inputs weather(Past past) {
        Trends trends = past.trends();
        double speed = trends.value();
        return new Inputs()
                .add(trends.cycleSin(), trends.cycleCos(), trends.directionSin(), trends.directionCos())
                .weighted(0.7, trends.level())
                .weighted(
                        0.5,
                        speed - trends.mean(Span.S4),
                        speed - trends.mean(Span.S24),
                        past.series().newest().detail().lastThird() - speed)
                .weighted(0.5, trends.turn(Span.S12), trends.jump(Span.S24) - trends.usualJump());
    }

    /** How the speed would change if the wind vector moved on as it has lately. */
    private static double vectorTrend(Trends trends, Span span) {
        double east = 2 * trends.east() - trends.east(span);
        double north = 2 * trends.north() - trends.north(span);
        return trends.hasDirection()
                ? Math.sqrt(east * east + north * north) - trends.value()
                : trends.value() - trends.mean(span);
    }
}
