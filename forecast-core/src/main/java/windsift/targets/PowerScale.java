package windsift.targets;

/** √x − √(1 − x) of the share x of the highest power. Errors are small near zero and near rated power, where the curve is flat. */
record PowerScale(double lowest, double highest) implements Scale {
    /** How far the scale reaches beyond both ends, as a share of the highest power. */
    private static final double MARGIN = 0.03;
    /** Stands in until a plant has produced anything. */
    private static final double LEAST_KILOWATTS = 1e-3;

    @Override
    public double to(double kilowatts) {
        double x = Knots.clamp(shareOf(kilowatts), 0, 1);
        return Math.sqrt(x) - Math.sqrt(1 - x);
    }

    @Override
    public double from(double point) {
        double z = Knots.clamp(point, -1, 1);
        double x = (1 + z * Math.sqrt(2 - z * z)) / 2;
        return clamp(top() * (x * (1 + 2 * MARGIN) - MARGIN));
    }

    @Override
    public double slopeAt(double kilowatts) {
        double x = shareOf(Knots.clamp(kilowatts, 0, top()));
        return 2 * top() * (1 + 2 * MARGIN) / (1 / Math.sqrt(x) + 1 / Math.sqrt(1 - x));
    }

    @Override
    public double clamp(double kilowatts) {
        return Knots.clamp(kilowatts, Knots.clamp(lowest, -MARGIN * top(), 0), top());
    }

    private double shareOf(double kilowatts) {
        return (kilowatts / top() + MARGIN) / (1 + 2 * MARGIN);
    }

    private double top() {
        return Knots.clamp(highest, LEAST_KILOWATTS, Double.POSITIVE_INFINITY);
    }
}
