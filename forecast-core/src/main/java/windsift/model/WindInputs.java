package windsift.model;

import windsift.model.Wind.Span;
import windsift.step.Step;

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
    static Inputs core(Site site) {
        Wind wind = site.wind();
        Step step = site.series().step();
        double speed = wind.speed();
        double z = wind.standardLevel();
        return new Inputs()
                .add(wind.change(), wind.level(), z * z - 1, wind.rootLevel())
                .add(
                        speed - wind.speed(Span.S3),
                        speed - wind.speed(Span.S12),
                        speed - wind.speed(Span.S48),
                        speed - wind.speed(Span.S200))
                // Zero unless readings come faster than the step.
                .add(step.lastTenth() - speed, step.lastThird() - speed)
                .add(1)
                .add(wind.harmonics())
                // The daily cycle differs between a sea breeze and a land wind.
                .weighted(
                        DIRECTION_SPREAD,
                        wind.cycleSin() * wind.directionSin(),
                        wind.cycleCos() * wind.directionSin(),
                        wind.cycleSin() * wind.directionCos(),
                        wind.cycleCos() * wind.directionCos())
                .add(wind.turn(Span.S3), wind.turn(Span.S12), wind.turn(Span.S48));
    }

    static Inputs all(Site site) {
        Wind wind = site.wind();
        double speed = wind.speed();
        double sin = wind.directionSin();
        double cos = wind.directionCos();
        // In gusty spells a departure is mostly noise and reverts sooner.
        double gustiness = StrictMath.log(wind.jump(Span.S12) / (wind.usualJump() + 1e-3) + 0.1);
        return core(site)
                .add(speed - wind.speed(Span.S2))
                .add(
                        wind.jump(Span.S4) - wind.usualJump(),
                        wind.jump(Span.S24) - wind.usualJump(),
                        site.series().step().spread())
                .add(
                        gustiness * (speed - wind.speed(Span.S3)),
                        gustiness * (speed - wind.speed(Span.S12)),
                        gustiness * wind.level())
                .add(vectorTrend(wind, Span.S4), vectorTrend(wind, Span.S12))
                .weighted(DIRECTION_SPREAD, sin, cos, speed * 2 * sin * cos, speed * (cos * cos - sin * sin))
                .weighted(DIRECTION_SPREAD, wind.east() - wind.east(Span.S3), wind.north() - wind.north(Span.S3));
    }

    /** A short description of the weather, for finding the times that were like it. */
    static Inputs weather(Site site) {
        Wind wind = site.wind();
        double speed = wind.speed();
        return new Inputs()
                .add(wind.cycleSin(), wind.cycleCos(), wind.directionSin(), wind.directionCos())
                .weighted(0.7, wind.level())
                .weighted(
                        0.5,
                        speed - wind.speed(Span.S4),
                        speed - wind.speed(Span.S24),
                        site.series().step().lastThird() - speed)
                .weighted(0.5, wind.turn(Span.S12), wind.jump(Span.S24) - wind.usualJump());
    }

    /** How the speed would change if the wind vector moved on as it has lately. */
    private static double vectorTrend(Wind wind, Span span) {
        double east = 2 * wind.east() - wind.east(span);
        double north = 2 * wind.north() - wind.north(span);
        return wind.hasDirection()
                ? Math.sqrt(east * east + north * north) - wind.speed()
                : wind.speed() - wind.speed(span);
    }
}
