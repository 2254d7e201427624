package windsift.history;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what the text around a table says of its times' zone. */
final class ZoneStatements {
    static final String LABEL =
            "(?:time[ _]?zone|time sync|time offset|time (?:bas(?:e|is)|standard)|(?:utc|gmt)[ _]?offset|offset (?:from|to) (?:utc|gmt)|zeitzone|zeitbasis|tijdzone|tids[sz]one?"
                    + "|aikavyöhyke|fuseau horaire|(?:zona|huso) horari[ao]|fuso (?:horário|orario)|strefa czasowa|saat dilimi|часовой пояс|时区|時區|タイムゾーン|시간대|\\btz\\b)";
    /** What an offset is counted in, if not in hours. */
    static final String SCALE = "(?:[ _(\\[]+(?:in )?(?:(?<scale>min|sec)[a-z]*|hours?|hrs?|h)\\b[)\\]]?)?";

    private static final String VALUE =
            "(?: offset| used| name| of \\w+)?" + SCALE + "(?: is)?(?:[=: \"]*[,;\\t]|[=: \"])[=: \"(]*(?<value>.*)";
    private static final int MOST_CHARS = 5000;
    private static final String NEXT_CELL = "[\" ]*[,;\\t][\" ]*";
    private static final String TIMES =
            "\\b(?:times?|time ?stamps?|dates?|hours?|zeit(?:en|angaben|stempel)?|tijd|heures?|horas?|horario)\\b";
    /** Names of a local time that do not give its offset for sure. */
    static final String IN_WORDS =
            "(?:\\w+ )?(?:standard|daylight|summer)(?: \\w+)? time|(?:eastern|central|mountain|pacific)(?: \\w+)? time|local (?:\\w+ )?time|ortszeit|lokale? ?(?:zeit|tijd|tid)"
                    + "|heure (?:locale|légale)|hora (?:local|peninsular)|hor[aá](?:rio)? de bras[ií]lia|ora (?:locale|solare|legale)|местное время|время местное";

    private static final String NAME = "(?<value>(?:utc|gmt|lst|local|" + IN_WORDS
            + "|mes?z|[cew]es?t|[ecmp][sd]t|[jkh]st|bst|ist|a[ecw][sd]t|nz[sd]t|msk|" + ZoneNames.REGION + ")\\b.*)";
    /** A line with a time of day tells when something was done, and in which zone that was. */
    private static final String WITHOUT_CLOCK = "^(?!.*(?<![\\d+-])\\d\\d?:\\d\\d).*?";

    /** The first of these that a text has counts, since a file may give its site's zone beside that of its data. */
    private static final List<Pattern> WAYS = Stream.of(
                    "utc_offset_(?<scale>sec)onds\\W*?[ :,=](?<value>-?\\d{1,5})\\b",
                    "data[ _]" + LABEL + VALUE,
                    "(?<!site[ _]|local[ _]|station[ _])" + LABEL + VALUE,
                    TIMES + "[^.;]{0,60}?\\b(?:in|are|is|en|em)\\b[ :]+" + NAME,
                    "^\\W*(?:date\\W+)?" + TIMES + "[ \"]*[:=,;\\t(][ \"]*" + NAME,
                    // TMY3's first line: number, name, state, offset, latitude, longitude and height.
                    String.join(
                            NEXT_CELL,
                            "^\"?\\d{1,7}",
                            ".+",
                            "[a-z]{2}",
                            "(?<value>-?\\d\\d?(?:[.,]\\d+)?)",
                            "-?[\\d.,]+",
                            "-?[\\d.,]+",
                            "-?\\d.*"),
                    LABEL + VALUE,
                    WITHOUT_CLOCK + "(?<!\\p{L})(?<value>(?:(?:utc|gmt) ?[+-] ?\\d|" + IN_WORDS + ").*)")
            .map(Pattern::compile)
            .toList();

    private ZoneStatements() {}

    /** What the first block that speaks of a zone calls it, as often as it does. */
    static List<String> valuesIn(Stream<List<String>> blocks) {
        return blocks.map(block -> block.stream()
                        .filter(line -> line.length() < MOST_CHARS)
                        .map(ZoneNames::plain)
                        .toList())
                .flatMap(block -> WAYS.stream().map(way -> valuesIn(block, way)))
                .filter(values -> !values.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    static Optional<ZoneId> zoneOf(String value) {
        // As in "India Standard Time (UTC+05:30)".
        boolean endsInOffset = value.matches("[^,;\\t(]*\\((utc|gmt).*");
        return ZoneNames.atStartOf(value)
                .or(() ->
                        endsInOffset ? ZoneNames.atStartOf(value.substring(value.indexOf('(') + 1)) : Optional.empty());
    }

    private static List<String> valuesIn(List<String> block, Pattern way) {
        return block.stream()
                .map(way::matcher)
                .filter(Matcher::find)
                .map(match -> ZoneNames.inScale(
                        match.group("value").strip(), way.pattern().contains("<scale>") ? match.group("scale") : null))
                .filter(value -> value.matches("[\\p{L}\\d+-].*"))
                .toList();
    }
}
