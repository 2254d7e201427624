package windsift.history;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import windsift.history.CompassWords.Language;

/** Reads a column of directions, as the degrees that the wind comes from, and counts the cells that it cannot read. */
final class Vane {
    private static final Pattern TOWARDS = Pattern.compile("\\btowards?\\b|\\bto dir|dir\\w* to$|(blow|go)\\w* to\\b");
    private static final Pattern RADIANS = Pattern.compile("(?i)(?<![a-z])rad(ians?)?(?![a-z])");
    private static final Pattern DEGREE_SIGN = Pattern.compile("(?i)(?<=\\d) ?([°º]|deg(rees)?)$");
    /** What stands for a calm, or for a wind that turns too much to have a direction. */
    private static final Pattern NO_DIRECTION = Pattern.compile(
            "(?iu)990(\\.0*)?|c|calm[aeo]?|v|vr?b|var(iable|iabel)?|windstille?|stille?|.*(штиль|перемен).*|静穏|静风|无风|무풍|정온");

    private static final int MOST_CHARS = 60;
    private static final int MOST_REMEMBERED = 1000;
    private static final double HALF_TURN = 180;

    private final Column column;
    private final boolean isRadians;
    private final double degreesAUnit;
    private final boolean isTurned;
    /** Whether a negative value counts anticlockwise. Beside values over 180, it can only be a fault. */
    private final boolean isSigned;
    /** Whether -99 and the like are directions too, as they are once the column is known to have negative ones. */
    private final boolean hasSignedSample;

    private final List<Language> languages;
    private final Map<String, Double> degreesByWord = new HashMap<>();
    private long unreadable;
    private String example = "";

    Vane(Column column, TableLayout layout, ReadOptions options) {
        this.column = column;
        isRadians = RADIANS.matcher(column.name() + " " + column.details()).find();
        degreesAUnit = isRadians ? Math.toDegrees(1) : column.words().contains("10s deg") ? 10 : 1;
        isTurned = TOWARDS.matcher(column.words()).find();
        List<String> cells = layout.cellsOf(column).distinct().toList();
        double[] degrees = cells.stream()
                .filter(cell -> !Cells.mayMeanMissing(cell))
                .mapToDouble(this::numberIn)
                .toArray();
        isSigned = Arrays.stream(degrees).noneMatch(value -> value > HALF_TURN + 0.5 && value <= 2 * HALF_TURN);
        hasSignedSample = Arrays.stream(degrees).anyMatch(value -> value < -1 && value >= -HALF_TURN);
        String chosen = options.hints().directionLanguage();
        languages = chosen != null ? List.of(named(chosen)) : likeliest(cells, column);
    }

    Column column() {
        return column;
    }

    /** NaN if the cell has no direction. */
    double degreesOf(String cell) {
        double degrees = numberIn(cell);
        if (Double.isNaN(degrees)) {
            degrees = degreesOfWord(cell);
        } else if (degrees < 0 && degrees >= -HALF_TURN - 0.5 && isSigned && (hasSignedSample || !isMark(cell))) {
            degrees += 2 * HALF_TURN;
        }
        if (degrees >= 0 && degrees <= 2 * HALF_TURN) {
            return isTurned ? (degrees + HALF_TURN) % (2 * HALF_TURN) : degrees + 0.0;
        }
        if (!Cells.isMissing(cell)
                && !isMark(cell)
                && !NO_DIRECTION.matcher(cell).matches()
                && unreadable++ == 0) {
            example = cell;
        }
        return Double.NaN;
    }

    /** A sentence on the cells that could not be read so far, if there were any. */
    Optional<String> remark() {
        return Optional.of(String.format(
                        Locale.ROOT,
                        "%,d directions under %s cannot be read, such as '%s', and are left out.",
                        unreadable,
                        column,
                        Cells.shortened(example)))
                .filter(text -> unreadable > 0);
    }

    private static boolean isMark(String cell) {
        return Cells.mayMeanMissing(cell) || Cells.number(cell) == -1;
    }

    private double numberIn(String cell) {
        double number = Cells.number(cell);
        return degreesAUnit
                * (Double.isNaN(number) ? Cells.number(DEGREE_SIGN.matcher(cell).replaceFirst("")) : number);
    }

    private double degreesOfWord(String cell) {
        if (degreesByWord.size() > MOST_REMEMBERED) {
            degreesByWord.clear();
        }
        return cell.length() > MOST_CHARS ? Double.NaN : degreesByWord.computeIfAbsent(cell, this::lookUp);
    }

    private double lookUp(String cell) {
        double[] readings = languages.stream()
                .mapToDouble(language -> language.degreesOf(cell))
                .filter(Double::isFinite)
                .distinct()
                .toArray();
        if (readings.length > 1) {
            throw new HistoryException("the O in the direction '" + cell
                    + "' is east in German and west in Spanish. Say which with --direction-language de or es.");
        }
        return readings.length == 1 ? readings[0] : CompassWords.degreesOf(cell);
    }

    /** The languages whose letters fit the most cells, and among them any that the heading is written in. */
    private static List<Language> likeliest(List<String> cells, Column column) {
        List<String> words = cells.stream()
                .filter(cell -> cell.length() <= 5
                        && Double.isNaN(Cells.number(cell))
                        && !NO_DIRECTION.matcher(cell).matches())
                .toList();
        ToLongFunction<Language> fit = language -> 2
                        * words.stream()
                                .filter(cell -> !Double.isNaN(language.degreesOf(cell)))
                                .count()
                + (language.isSuggestedBy(column) ? 1 : 0);
        long best = Arrays.stream(Language.values()).mapToLong(fit).max().orElseThrow();
        return Arrays.stream(Language.values())
                .filter(language -> fit.applyAsLong(language) == best)
                .toList();
    }

    private static Language named(String code) {
        return Arrays.stream(Language.values())
                .filter(language -> language.name().equalsIgnoreCase(code))
                .findFirst()
                .orElseThrow(() -> new HistoryException("--direction-language takes one of "
                        + Arrays.toString(Language.values()).toLowerCase(Locale.ROOT) + "."));
    }

    @Override
    public String toString() {
        return column + (isRadians ? " in radians" : "") + (isTurned ? ", turned by 180 degrees" : "");
    }
}
