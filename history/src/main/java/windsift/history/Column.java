package windsift.history;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.step.Unit;

/**
 * A column of a table, with tests of what its heading says that it holds.
 *
 * @param details what the rows under the heading say, such as its unit and statistic
 * @param label how messages and ids name it: its name, with the rest of a heading of several rows
 * @param words the label as patterns match it: in lower case, without accents, units or averaging times, and with single
 *     spaces for all punctuation
 */
record Column(int index, String name, String details, String label, String words) {
    private static final Pattern SPEED = Pattern.compile(
            "wi?nd ?(speed|spd|vel|geschw|snelheid|hastigh|styrke)|w ?spe?d|wdsp|vindhast|anem|sknt|\\bsped\\b|\\bws(\\b|\\d|avg|mean|ms)"
                    + "|\\bspd|\\bv ?wind|^ff\\b|^v\\d|^wind( ?(avg|mean|average|\\d.*))?$|vitesse.*vent|veloci.*(vi?ento|wind)");
    private static final Pattern POSSIBLE_SPEED = Pattern.compile(
            "speed|spd|velocity|velocid|vitesse|geschwindigkeit|snelheid|hastighe|^(value|y|v|u|mean|avg)$");
    private static final Pattern PLAIN_SPEED =
            Pattern.compile("((amb|ambient|mean|avg|average) ?)*(wind ?speed|ws|wspd)( ?(avg|mean|average))?");
    private static final Pattern DIRECTION =
            Pattern.compile("dir(?!ect\\b)|drct|richt|riktn|retning|vane|\\bwd(\\b|\\d)|^dd\\b|^wa\\b|^(wind|d) deg");
    private static final Pattern PLAIN_DIRECTION =
            Pattern.compile("(wind ?dir(ection)?|wd|wdir|wa)( ?(avg|mean|deg|degrees))*");
    private static final Pattern NOT_A_MEAN = Pattern.compile(
            "gust|gst|^hi\\b|\\bgdr|max|(?<!no|ter|far)min(?!ute)|std|sd\\b|dev(?!ice)|sigma|\\bsig\\b|dispers|varian|peak|highest|lull|\\bti\\b|turbul|boe\\b|boen|spitze|rafale|racha|stoot|byvind");
    private static final Pattern NOT_WIND = Pattern.compile(
            "vertical|\\b[zuvw] ?(wind|comp)(?!.*speed)(?<!v ?wind)|rotor|generator|\\b(gen|rtr)\\b|shaft|rpm|sound|\\bfan\\b|pump|wave|swell|current|ship|yaw|nacelle ?(pos|dir)|relative"
                    + "|count|\\bunits?(code)?\\b|source|uncert|flag|quality|\\bqc\\b|status|avail|packets|\\best\\b|forecast|cut ?(in|out)");
    private static final Pattern UNIT = Pattern.compile("(units?|uom)( of .*| ?(name|code|symbol))?$|\\bunits .");
    private static final Pattern HEIGHT =
            Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:m(?!in|ph|/s|ean|ax)|(?<feet>ft)(?!/s))");
    private static final double METRES_A_FOOT = 0.3048;

    static Column of(int index, String name, String details) {
        return labelled(index, name, details, name);
    }

    /** The same column, if the rows under its name continue its heading. */
    Column withDetailsInLabel() {
        return labelled(index, name, details, (name + " " + details).strip().replaceAll(" +", " "));
    }

    /** The same column, told apart from another of the same heading. */
    Column withNumberInLabel() {
        return new Column(index, name, details, label + " (column " + (index + 1) + ")", words);
    }

    private static Column labelled(int index, String name, String details, String label) {
        // Drop an averaging time such as "10min", so that it is not mistaken for "minimum".
        String lower = Normalizer.normalize(label, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll(
                        "(?<![a-z\\d])(1|2|5|10|15|30|60)(-?min(ute)?s?\\b| min(ute)?s?(?=.*(av|mean))|(?<=(av|mean).{0,20}) min)",
                        " ");
        String plain = Normalizer.normalize(Unit.removeUnitsFrom(Glossary.inEnglish(lower)), Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "");
        return new Column(
                index,
                name,
                details,
                label,
                plain.replaceAll("[^\\p{L}\\d]+", " ").strip());
    }

    /** Finds a column by its exact name, else by its name in any case, else by its number, counted from 1, else by a part of its heading. */
    static Optional<Column> find(List<Column> columns, String wanted) {
        String name = wanted.strip();
        return Stream.<Predicate<Column>>of(
                        column -> column.name().equals(name),
                        column -> column.name().equalsIgnoreCase(name),
                        column -> String.valueOf(column.index() + 1).equals(name),
                        column -> column.label().equalsIgnoreCase(name),
                        column -> !name.isEmpty()
                                && column.name()
                                        .replaceFirst(" ?[(\\[].*[)\\]]$", "")
                                        .equalsIgnoreCase(name),
                        column -> !column.label().equals(column.name())
                                && List.of(column.details().split(" ")).contains(name))
                .flatMap(test -> columns.stream().filter(test))
                .findFirst();
    }

    static String namesOf(List<Column> columns) {
        int shown = 24;
        return columns.stream()
                .limit(shown)
                .map(Column::toString)
                .collect(Collectors.joining(
                        ", ", "", columns.size() > shown ? " and " + (columns.size() - shown) + " more" : ""));
    }

    /** The same column, to be matched as if its heading had these words. */
    Column meaning(String otherWords) {
        return new Column(index, name, details, label, otherWords);
    }

    boolean isAmong(List<Column> columns) {
        return columns.stream().anyMatch(column -> column.index == index);
    }

    /** Its cell in a row, or an empty one if the row stops short of it. */
    String cellIn(List<String> row) {
        return index < row.size() ? row.get(index) : "";
    }

    /** Whether its cell passes the test in more than half of the rows. */
    boolean mostly(List<List<String>> rows, Predicate<String> test) {
        return 2
                        * rows.stream()
                                .filter(row -> index < row.size() && test.test(row.get(index)))
                                .count()
                > rows.size();
    }

    /** Whether it is named as a mean wind speed. */
    boolean isSpeed() {
        return SPEED.matcher(words).find()
                && isMeanOfWind()
                && !DIRECTION.matcher(words).find();
    }

    /** A weaker test than {@link #isSpeed}, for tables in which no column passes that one. */
    boolean mayBeSpeed() {
        return (POSSIBLE_SPEED.matcher(words).find() || unit().isPresent())
                && isMeanOfWind()
                && !DIRECTION.matcher(words).find();
    }

    /** Whether its heading says that it names the unit of another column. */
    boolean isUnit() {
        return UNIT.matcher(words).find();
    }

    boolean isDirection() {
        return (DIRECTION.matcher(words).find() || (words.matches("ch\\d+ ?avg") && details.matches("(?i)deg(rees)?")))
                && isMeanOfWind();
    }

    /** Whether its name says "wind speed" or "wind direction" and nothing more. */
    boolean hasPlainName() {
        return PLAIN_SPEED.matcher(words).matches()
                || PLAIN_DIRECTION.matcher(words).matches();
    }

    Optional<Unit> unit() {
        return Unit.mentionedIn(name).or(() -> Unit.mentionedIn(details));
    }

    /** The height in metres that its name gives, or NaN if it gives none. */
    double height() {
        Matcher height = HEIGHT.matcher(label.toLowerCase(Locale.ROOT));
        return height.find()
                ? Double.parseDouble(height.group(1)) * (height.group("feet") == null ? 1 : METRES_A_FOOT)
                : Double.NaN;
    }

    private boolean isMeanOfWind() {
        return !NOT_A_MEAN.matcher(words).find()
                && !NOT_WIND.matcher(words).find()
                && !details.matches("(?i).*\\b(max|min|std|rpm)\\b.*");
    }

    @Override
    public String toString() {
        return label.isEmpty() ? "column " + (index + 1) : "'" + Cells.shortened(label) + "'";
    }
}
