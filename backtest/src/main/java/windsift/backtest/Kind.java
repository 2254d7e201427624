package windsift.backtest;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import windsift.targets.Target;

/** What a series of scores is of. */
public enum Kind {
    SPEED(Target.SPEED, "Speed", "series", ""),
    GUSTS(Target.GUST, "Gusts", "sensors", "-gust"),
    TURBINE(Target.POWER, "Power", "turbines", "-power"),
    METER(Target.POWER, "Power", "meters", "-power"),
    TOTAL(Target.POWER, "Total power", "farms", "-power");

    final Target target;
    final String title;
    final String plural;

    /** Follows a model's name in the CSV of scores. */
    final String suffix;

    Kind(Target target, String title, String plural, String suffix) {
        this.target = target;
        this.title = title;
        this.plural = plural;
        this.suffix = suffix;
    }

    boolean isPower() {
        return target == Target.POWER;
    }

    /** Whether it is a farm's or a meter's. */
    public boolean isPlant() {
        return this == METER || this == TOTAL;
    }

    /** The papers' relative errors are given only for the speed. */
    List<Measure> measures() {
        return Stream.of(Measure.values())
                .filter(measure -> this == SPEED
                        || !Set.of(Measure.MAPE, Measure.SMAPE, Measure.MASE).contains(measure))
                .toList();
    }
}
