package windsift.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/** Reads a row's speed and direction from the columns of one {@link WindLevel}. */
final class RunWind {
    /** In m/s, and in degrees from where the wind comes. Either is NaN if it is missing. */
    record Wind(double speed, double direction) {}

    /** The mean cosine of the angle between two directions, below which they are taken as opposite. */
    private static final double MOST_AGREEMENT_OF_OPPOSITES = -0.9;

    private final WindLevel level;
    private final @Nullable Components ofSpeed;
    private final @Nullable Components ofDirection;
    private final WindColumns wind;
    private final @Nullable Vane vane;
    private final boolean isOpposite;

    /** @param columns those that do not give a time */
    RunWind(
            WindLevel level,
            List<Column> columns,
            TableLayout layout,
            WeatherOptions options,
            Consumer<String> remarks) {
        this.level = level;
        ofSpeed = level.asComponents();
        if (ofSpeed != null) {
            ofSpeed.requireOneUnit(options.unit());
        }
        List<String> onDirections = new ArrayList<>();
        TableLayout plain = layout.with(columns.stream().map(WindLevel::plain).toList(), layout.time());
        Column unitBearer = WindLevel.plain(ofSpeed == null ? level.first() : ofSpeed.unitBearer());
        wind = WindColumns.of(unitBearer, plain, Optional.empty(), options.asReadOptions(), onDirections::add);
        Components beside = Optional.ofNullable(level.componentsAmong(columns))
                .map(WindLevel::asComponents)
                .orElse(null);
        boolean vaneDecides = options.directionColumn() != null || (ofSpeed == null && wind.vane() != null);
        ofDirection = vaneDecides ? null : beside;
        vane = ofDirection == null ? wind.vane() : null;
        if (ofDirection == null) {
            onDirections.forEach(remarks);
        }
        isOpposite = vane != null
                && beside != null
                && opposes(new Vane(vane.column(), plain, options.asReadOptions()), beside, layout.rows());
    }

    /** The columns without which a row has no speed. */
    List<Column> columns() {
        return level.columns();
    }

    Wind in(List<String> row) throws BrokenRow {
        String cell = level.first().cellIn(row);
        Unit unit = wind.unit().in(row, cell);
        double speed = ofSpeed == null ? Cells.speed(cell, unit, false) : ofSpeed.speedIn(row, unit);
        double degrees = ofDirection != null
                ? ofDirection.directionIn(row)
                : vane == null ? Double.NaN : vane.degreesOf(vane.column().cellIn(row));
        return new Wind(speed, isOpposite ? (degrees + 180) % 360 : degrees);
    }

    /** Whether the components show that the direction column says where the wind goes, as some archives have it. */
    private static boolean opposes(Vane trial, Components pair, List<List<String>> rows) {
        double agreement = rows.stream()
                .mapToDouble(row -> {
                    double u = Cells.number(pair.eastward().cellIn(row));
                    double v = Cells.number(pair.northward().cellIn(row));
                    return Math.cos(Math.atan2(-u, -v)
                            - Math.toRadians(trial.degreesOf(trial.column().cellIn(row))));
                })
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return agreement < MOST_AGREEMENT_OF_OPPOSITES;
    }

    boolean hasDirections() {
        return ofDirection != null || vane != null;
    }

    Optional<String> remark() {
        return Optional.ofNullable(vane).flatMap(Vane::remark);
    }

    /** Where the wind comes from in the table, in words for the user to check. */
    String description() {
        String speed = "speed from " + level + " in " + wind.unit();
        if (!hasDirections()) {
            return speed + ", no direction";
        }
        return speed + ", direction from " + (ofDirection != null ? ofDirection : vane)
                + (isOpposite ? ", turned by 180 degrees" : "");
    }
}
