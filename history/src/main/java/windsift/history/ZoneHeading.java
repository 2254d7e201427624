package windsift.history;

import java.time.ZoneId;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the headings of a table's time say of its zone. */
record ZoneHeading(String asWritten, String words) {
    private static final Pattern NAME = Pattern.compile("utc|gmt|" + ZoneNames.REGION
            + "|(?<![a-z])(?!west)[a-z]{1,3}[tk](?![a-z])|(?<=[(\\[ ])[+-]\\d\\d:?\\d\\d");
    private static final Pattern LOCAL = Pattern.compile("local|lokal|winter time|(normal|sommer|winter)zeit|"
            + ZoneStatements.IN_WORDS + "|(?<![a-z])(?:l[sd]?t|mes?z|[cew]es?t|c[sd]t|[bia]st)(?![a-z])");
    private static final Pattern ABBREVIATION = Pattern.compile("[(\\[](?!INT|TEXT|TXT|DT)[A-Z]{1,3}T[)\\]]");

    static ZoneHeading of(TimeColumns time) {
        String text = time.columns().stream()
                .map(column -> column.name() + " " + column.details())
                .collect(Collectors.joining(" "));
        return new ZoneHeading(
                text, Glossary.inEnglish(ZoneNames.plain(text.replaceAll("(?<=[a-z])(?=[A-Z]{2,3}T\\b)", " "))));
    }

    Optional<ZoneId> zone() {
        return NAME.matcher(words)
                .results()
                .map(found -> words.substring(found.start()).replaceFirst("^(utc|gmt)(?! ?[+-] ?\\d).*", "$1"))
                .flatMap(rest -> ZoneNames.atStartOf(rest).stream())
                .findFirst();
    }

    /** Whether the times are in some zone of their own, which it may not name clearly. */
    boolean isLocal() {
        return LOCAL.matcher(words).find() || ABBREVIATION.matcher(asWritten).find();
    }
}
