package windsift.stage.site;

import windsift.targets.Target;

/** What a site model is of. The order is that of the stored outcomes. */
public enum Subject {
    SPEED(Target.SPEED),
    GUST(Target.GUST),

    /** What the wind would give. */
    POWER(Target.POWER),

    /** What a plant gives that is curtailed at ever other levels, as on an island's grid. Its free hours say little of its strong winds. */
    DELIVERY(Target.POWER);

    final Target target;

    Subject(Target target) {
        this.target = target;
    }

    static Subject of(Target target) {
        return switch (target) {
            case SPEED -> SPEED;
            case GUST -> GUST;
            case POWER -> POWER;
        };
    }

    @SuppressWarnings("EnumOrdinal") // See above.
    int column() {
        return ordinal();
    }
}
