package windsift.history;

import java.util.Optional;
import windsift.step.Unit;

/** The units that a file may be read in. */
public enum SpeedUnit {
    TENTHS(Unit.TENTHS),
    KILOMETRES_PER_HOUR(Unit.KILOMETRES_PER_HOUR),
    MILES_PER_HOUR(Unit.MILES_PER_HOUR),
    KNOTS(Unit.KNOTS),
    CENTIMETRES_PER_SECOND(Unit.CENTIMETRES_PER_SECOND),
    FEET_PER_SECOND(Unit.FEET_PER_SECOND),
    METRES_PER_SECOND(Unit.METRES_PER_SECOND);

    private final Unit unit;

    SpeedUnit(Unit unit) {
        this.unit = unit;
    }

    /** The unit that a heading, a unit row or a flag mentions. */
    public static Optional<SpeedUnit> mentionedIn(String text) {
        return Unit.mentionedIn(text).map(found -> valueOf(found.name()));
    }

    /** The unit that a text names, and says no more. */
    static Optional<SpeedUnit> named(String text) {
        return Unit.named(text).map(found -> valueOf(found.name()));
    }

    double toMetresPerSecond(double value) {
        return unit.toMetresPerSecond(value);
    }

    @Override
    public String toString() {
        return unit.toString();
    }
}
