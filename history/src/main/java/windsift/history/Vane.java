package windsift.history;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import windsift.history.CompassWords.Language;

/** Reads a column of directions, as the degrees that the wind comes from, and counts the cells that it cannot read. */
final class Vane {
    private static final Pattern TOWARDS = Pattern.compile("\\btowards?\\b|\\bto dir|dir\\w* to$|(blow|go)\\w* to\\b");
    private static final Pattern RADIANS = Pattern.compile("(?i)(?<![a-z])rad(ians?)?(?![a-z])");
    /** As in "230°", "230 deg SW" and "SW (225°)". */
    private static final Pattern DEGREES = Pattern.compile(
            "(?i)(?:\\p{L}{1,3} ?\\(?)?(-?[\\d.,]+) ?(?:[°º]|deg(?:rees)?)?\\)? ?(?:\\(?[nesw]{1,3}\\)?)?");

    private static final Pattern TENS = Pattern.compile("(10s|tens of|deca|deka) ?deg");
    private static final Pattern SIXTEEN_POINTS = Pattern.compile("16 ?(方位|방위|points?|sectors?)");
    /** What stands for a calm, or for a wind that turns too much to have a direction. */
    private static final Pattern NO_DIRECTION =
            Pattern.compile("(?iu)990(\\.0*)?|c|v|vr?b|var(iable|iabel)?|.*перемен.*|" + Cells.CALM.pattern());

    private static final int MOST_CHARS = 60;
    private static final int MOST_REMEMBERED = 1000;
    private static final double HALF_TURN = 180;
    private static final double DEGREES_A_POINT = 22.5;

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

        isTurned = TOWARDS.matcher(column.words()).find();
        List<String> cells = layout.cellsOf(column).distinct().toList();
        degreesAUnit = isRadians ? Math.toDegrees(1) : degreesOfClass(column, cells);
        double[] degrees = cells.stream()
                .filter(cell -> !Cells.mayMeanMissing(cell))
                .mapToDouble(this::numberIn)
                .toArray();
        isSigned = Arrays.stream(degrees).noneMatch(value -> value > HALF_TURN + 0.5 && value <= 2 * HALF_TURN);
        hasSignedSample = Arrays.stream(degrees).anyMatch(value -> value < -1 && value >= -HALF_TURN);
        String chosen = options.hints().directionLanguage();
        languages = chosen != null ? List.of(named(chosen)) : likeliest(cells, layout.columns());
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
        if (degrees == 0 && degreesAUnit == DEGREES_A_POINT) {
            // North is 16, and 0 a calm.
            return Double.NaN;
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

    /** A heading that speaks of 16 points may stand over their numbers, or over their degrees. */
    private static double degreesOfClass(Column column, List<String> cells) {
        if (SIXTEEN_POINTS.matcher(column.words()).find()
                && cells.stream().noneMatch(cell -> Cells.number(cell) > 16 && !isMark(cell))) {
            return DEGREES_A_POINT;
        }
        return TENS.matcher(column.words()).find() ? 10 : 1;
    }

    private static boolean isMark(String cell) {
        return Cells.mayMeanMissing(cell) || Cells.number(cell) == -1;
    }

    private double numberIn(String cell) {
        double number = Cells.number(cell);
        return degreesAUnit
                * (Double.isNaN(number)
                        ? Cells.number(
                                DEGREES.matcher(cell).matches()
                                        ? DEGREES.matcher(cell).replaceFirst("$1")
                                        : "")
                        : number);
    }

    private double degreesOfWord(String cell) {
        if (degreesByWord.size() > MOST_REMEMBERED) {
            degreesByWord.clear();
        }
        return cell.length() > MOST_CHARS
                ? Double.NaN
                : degreesByWord.computeIfAbsent(cell, word -> lookUp(Normalizer.normalize(word, Normalizer.Form.NFKC)));
    }

    private double lookUp(String cell) {
        double[] readings = languages.stream()
                .mapToDouble(language -> language.degreesOf(cell))
                .filter(Double::isFinite)
                .distinct()
                .toArray();
        if (readings.length > 1) {
            throw new HistoryException("the direction '" + cell + "' is "
                    + Arrays.stream(readings)
                            .mapToObj(degrees -> Math.round(degrees) + "° in "
                                    + languages.stream()
                                            .filter(it -> it.degreesOf(cell) == degrees)
                                            .findFirst()
                                            .orElseThrow()
                                            .name()
                                            .toLowerCase(Locale.ROOT))
                            .collect(Collectors.joining(" and "))
                    + ". Say which language is meant with --direction-language.");
        }
        return readings.length == 1 ? readings[0] : CompassWords.degreesOf(cell);
    }

    /** The languages whose letters fit the most cells, and among them any that the headings are written in. In Czech alone S is north, so that needs a sign. */
    private static List<Language> likeliest(List<String> cells, List<Column> columns) {
        List<String> words = cells.stream()
                .filter(cell -> cell.length() <= 5
                        && Double.isNaN(Cells.number(cell))
                        && !NO_DIRECTION.matcher(cell).matches())
                .toList();
        ToLongFunction<Language> fit = language -> 4
                        * words.stream()
                                .filter(cell -> !Double.isNaN(language.degreesOf(cell)))
                                .count()
                + (columns.stream().anyMatch(language::isSuggestedBy) ? 2 : 0)
                - (language == Language.CS ? 1 : 0);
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
