package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.step.Unit;

/** Finds units and headings in the lines above a table. */
final class Preamble {
    private static final Pattern UNITS = Pattern.compile(
            "\\W*((wind ?)?speed[ _]*|wind[ _]+)?units?\\b(?<afterLabel>.*)|.*(?:wind|speed|vi?ent|vind|vitesse|veloci|geschwindigkeit).*?(?:\\b(?:in|en|em|i|units?)\\b|[(\\[:=в])(?<inPhrase>.*)");
    private static final Pattern DECLARED_UNIT = Pattern.compile(
            "\\W*(?:(?:wind[ _]?speed|speed|wind)[ _]*units?\\b[\\s\"]*[:=,;\\t][\\s\"]*(?!metric|si\\b)(?<unit>\\p{L}[^\",;\\t]*).*|units?(?: system)?\\W+(?<system>imperial|english|us)\\W*)");
    private static final Pattern QUANTITY =
            Pattern.compile("(?<![\\p{L}\\d.,/_-])(?!0[.,]1 ?\\p{L}|1/10)\\d+([.,]\\d+)? ?(?![x*×])\\p{L}[\\p{L}/]*");
    private static final Pattern CLAUSE_END = Pattern.compile(";|, |\\. ");
    private static final Pattern NUMBERED = Pattern.compile(
            "(?i)\\W*(?:data )?(?:field|column|col|spalte)? ?#?(?<numbers>\\d{1,3}(?: ?, ?\\d{1,3}){0,50}) ?[:=.)-] *(?<heading>\\p{L}.*)");
    private static final Pattern CHANNEL = Pattern.compile("(?i)ch(?<number>\\d{1,3}) ?avg");

    private Preamble() {}

    /**
     * The lines, and after them a line "name: value" for each column of a row of names that stands over a row of values.
     */
    static List<String> statements(List<String> lines, Dialect dialect) {
        List<String> statements = new ArrayList<>(lines);
        for (int i = 0; i + 1 < lines.size(); i++) {
            List<String> names = dialect.split(lines.get(i), Integer.MAX_VALUE);
            List<String> values = dialect.split(lines.get(i + 1), Integer.MAX_VALUE);
            if (names.size() > 2
                    && names.size() == values.size()
                    && names.stream().allMatch(name -> Double.isNaN(Cells.number(name)))) {
                IntStream.range(0, names.size()).forEach(at -> statements.add(names.get(at) + ": " + values.get(at)));
            }
        }
        return statements;
    }

    /** The headings that a legend gives to columns by their number, as in "Data field 3,5: Speed". Numbers count from 1. */
    static Map<Integer, String> legend(List<String> lines) {
        Map<Integer, String> headings = new HashMap<>();
        lines.stream()
                .map(NUMBERED::matcher)
                .filter(Matcher::matches)
                .forEach(entry -> Arrays.stream(entry.group("numbers").split(","))
                        .forEach(number -> headings.put(
                                Integer.valueOf(number.strip()),
                                entry.group("heading").strip())));
        return headings;
    }

    /** The rest of each line of a legend that starts with the column's name, or has that name in a cell of its own. */
    static Stream<String> meaningsOf(Column column, List<String> lines) {
        // Under a heading that groups columns, the name is in the row below.
        String name = Stream.of(column.name(), column.label().equals(column.name()) ? "" : column.details())
                .filter(text -> !text.isBlank())
                .map(text -> Stream.of(text.strip().split("[ _]", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("[ _]")))
                .collect(Collectors.joining("|", "(?:", ")"));
        Pattern entry = Pattern.compile("(?i)(?:\\W*" + name + "\\s*[=:\\-]|\\W*"
                + Pattern.quote(column.name().isEmpty() ? column.label() : column.name()) + "\\s|(?:.*[,;\\t])?\\W*"
                + name + "\"?[,;\\t])(?<meaning>.*)");
        return lines.stream()
                .filter(line -> !column.label().isEmpty())
                .map(entry::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group("meaning"));
    }

    /** The phrases that may declare the whole file's unit of speed, as in "Units: mph" or "Wind speed in knots". */
    static Stream<String> unitPhrases(List<String> lines) {
        return inEnglish(lines)
                .map(UNITS::matcher)
                .filter(Matcher::matches)
                .map(match -> requireNonNullElse(match.group("afterLabel"), match.group("inPhrase")))
                .map(Preamble::unitClause);
    }

    /** The first clause that names a unit. One that follows a number, as in "cut-out at 56 mph", is that number's and not the table's. */
    static String unitClause(String text) {
        return CLAUSE_END
                .splitAsStream(QUANTITY.matcher(text).replaceAll(" "))
                .filter(clause -> Unit.mentionedIn(clause).isPresent())
                .findFirst()
                .orElse("");
    }

    /** What is declared as the speed's unit, whether or not it is one. A system such as "imperial" leaves open whether that is mph or knots. */
    static Optional<String> declaredUnit(List<String> lines) {
        return inEnglish(lines)
                .map(DECLARED_UNIT::matcher)
                .filter(Matcher::matches)
                .map(match -> requireNonNullElse(match.group("unit"), match.group("system")))
                .findFirst();
    }

    static Stream<String> inEnglish(List<String> lines) {
        return lines.stream().map(line -> Glossary.inEnglish(line.toLowerCase(Locale.ROOT)));
    }

    /**
     * NRG's older loggers give a column a heading such as CH1Avg, and state its unit in the preamble's block for that
     * channel. Returns that unit, or an empty string.
     */
    static String channelUnit(List<String> lines, String columnName) {
        Matcher channel = CHANNEL.matcher(columnName);
        if (!channel.matches()) {
            return "";
        }
        String blockHeading = "(?i)\\W*channel\\W*0*" + Integer.parseInt(channel.group("number")) + "\\W*";
        return lines.stream()
                .dropWhile(line -> !line.matches(blockHeading))
                .filter(line -> line.matches("(?i)\\W*units\\b.*"))
                .findFirst()
                .map(line -> line.replaceAll("(?i)^\\W*units\\W*|\\W*$", ""))
                .orElse("");
    }
}
