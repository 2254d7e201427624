package windsift.targets;

/** √(speed + 2), which skews the distribution of a light wind upwards, as it is in reality. */
record RootScale(double highest) implements Scale {
    private static final double OFFSET = 2;

    /** An anemometer reports anything below this as 0. An interval that starts there would miss the very calm that it expects. */
    private static final double CALM = 0.05;

    @Override
    public double lowest() {
        return 0;
    }

    @Override
    public double to(double speed) {
        return Math.sqrt(speed + OFFSET);
    }

    @Override
    public double from(double point) {
        double root = Math.max(0, point);
        double speed = root * root - OFFSET;
        return speed < CALM ? 0 : clamp(speed);
    }

    @Override
    public double slopeAt(double speed) {
        return 2 * to(speed);
    }

    @Override
    public double clamp(double speed) {
        return Math.max(0, Math.min(highest, speed));
    }
}
