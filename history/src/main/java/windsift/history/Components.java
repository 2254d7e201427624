package windsift.history;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.step.Reading;
import windsift.step.Unit;

/** Two columns that give the wind as a vector: how fast the air moves to the east, and to the north. */
record Components(Column eastward, Column northward) {
    private static final Pattern EASTWARD = axis(
            "u(grd|wnd|wind|comp(onent)?|as?|x)?|(wind(speed)?|wspd?|wnd)[ux]|[vw]x|eastward|east ?west|zonal|x(?=.*wind)|(?<=wind |wind speed )(x|east)");
    private static final Pattern NORTHWARD = axis(
            "v(grd|wnd|wind|comp(onent)?|as?)?|[uvw]y|(wind(speed)?|wspd?|wnd)[vy]|northward|north ?south|meridional|y(?=.*wind)|(?<=wind |wind speed )(y|north)");
    private static final Pattern NOT_THE_WIND =
            Pattern.compile("gust|current|water|storm|stress|flux|wave|shear|std|max|spread");
    private static final Pattern SURELY_A_HALF =
            Pattern.compile("eastward|northward|zonal|meridional|[uv]grd|\\b[uv] ?comp");

    private static Pattern axis(String names) {
        return Pattern.compile("(?<![a-z])(" + names + ")(?![a-z])");
    }

    /** Pairs the columns whose headings differ only in their axis. */
    static List<Components> among(List<Column> columns) {
        List<Components> pairs = new ArrayList<>();
        for (Column u : columns) {
            Matcher axis = EASTWARD.matcher(u.words());
            if (axis.find() && !NOT_THE_WIND.matcher(u.words()).find()) {
                String rest = axis.replaceFirst("#");
                columns.stream()
                        .filter(v ->
                                NORTHWARD.matcher(v.words()).replaceFirst("#").equals(rest))
                        .findFirst()
                        .ifPresent(v -> pairs.add(new Components(u, v)));
            }
        }
        return pairs;
    }

    static boolean mayBeEastward(Column column) {
        return EASTWARD.matcher(column.words()).find();
    }

    static boolean mayBeHalf(Column column) {
        return mayBeEastward(column) || NORTHWARD.matcher(column.words()).find();
    }

    /** Whether it is a component even without its other half. A lone v10 may be a logger's name for a speed. */
    static boolean isHalf(Column column) {
        return SURELY_A_HALF.matcher(column.words()).find();
    }

    boolean has(Column column) {
        return column.isAmong(List.of(eastward, northward));
    }

    /** The column to take the unit from, since a pair may state it only once. */
    Column unitBearer() {
        return eastward.unit().isEmpty() && northward.unit().isPresent() ? northward : eastward;
    }

    /** Refuses a pair whose headings state two units, unless the user has chosen one. */
    void requireOneUnit(@Nullable Unit chosen) {
        if (chosen == null
                && Stream.of(eastward, northward)
                                .flatMap(column -> column.unit().stream())
                                .distinct()
                                .count()
                        > 1) {
            throw new HistoryException("the units of " + this + " differ. Say which is right with --unit.");
        }
    }

    double speedIn(List<String> row, Unit unit) throws BrokenRow {
        double u = Cells.speed(eastward.cellIn(row), unit, true);
        double v = Cells.speed(northward.cellIn(row), unit, true);
        double speed = Math.sqrt(u * u + v * v);
        if (speed > Reading.MAX_SPEED) {
            throw new BrokenRow("its components give a speed of " + Math.round(speed) + " m/s, which is impossible");
        }
        return speed;
    }

    /** The components say where the air goes, so it comes from atan2(-u, -v), clockwise from north. */
    double directionIn(List<String> row) {
        double u = component(eastward.cellIn(row));
        double v = component(northward.cellIn(row));
        return u == 0 && v == 0 ? Double.NaN : (Math.toDegrees(StrictMath.atan2(-u, -v)) + 360) % 360;
    }

    /** In any unit, since a direction needs none. NaN if the cell is missing or no number. */
    private static double component(String cell) {
        try {
            return Cells.speed(cell, Unit.METRES_PER_SECOND, true);
        } catch (BrokenRow e) {
            return Cells.number(cell);
        }
    }

    @Override
    public String toString() {
        return eastward + " with " + northward;
    }
}
