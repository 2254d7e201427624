package windsift.history;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Points of the compass in words or letters, in many languages. A point is told by which cardinals it has, in whatever order. */
final class CompassWords {
    /** A language's letters for north, east, south and west, and what its headings of the wind have in them. */
    enum Language {
        EN("NESW", "^$"),
        DE("NOSW", "richtung|geschwindigkeit"),
        NL("NOZW", "richting|snelheid"),
        SV("NOSV", "riktning|retning|hastighe"),
        ES("NESO", "direccion|viento"),
        FR("NESO", "\\bvent\\b"),
        IT("NESO", "direzione|velocita"),
        PT("NLSO", "direcao|direccao|velocidade"),
        RU("СВЮЗ", "^$"),
        TR("KDGB", "yonu"),
        CS("SVJZ", "smer");

        private final String letters;
        private final Pattern heading;

        Language(String letters, String heading) {
            this.letters = letters;
            this.heading = Pattern.compile(heading);
        }

        boolean isSuggestedBy(Column column) {
            return heading.matcher(Normalizer.normalize(column.label().toLowerCase(Locale.ROOT), Normalizer.Form.NFD)
                            .replaceAll("\\p{M}", "")
                            .replace('_', ' '))
                    .find();
        }

        /** The degrees of an abbreviation such as ONO, or NaN. */
        double degreesOf(String cell) {
            var cardinals = new StringBuilder();
            cell.toUpperCase(Locale.ROOT)
                    .replaceAll("[ ._/-]", "")
                    .replaceAll("[ÖØ]", "O")
                    // Portuguese has leste and este, and writes NE and SE with either.
                    .replace('E', this == PT ? 'L' : 'E')
                    .chars()
                    .forEach(letter -> cardinals.append(
                            letters.indexOf(letter) < 0 ? '?' : CARDINALS.charAt(letters.indexOf(letter))));
            return pointOf(cardinals);
        }
    }

    private static final String CARDINALS = "NESW";
    private static final List<String> POINTS = Stream.of(
                    "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" "))
            .map(CompassWords::sorted)
            .toList();
    /** Unlike letters, whole words mean the same in every language that has them. Each group is named for its cardinal. */
    private static final Pattern WORD = Pattern.compile(
            "(?<W>west(?:en)?|oeste|ouest|ovest|v[eä]st|запад(?:а|о|ный)?|batı|zachod\\p{L}*|zachód|länsi|西|서)"
                    + "|(?<E>east|oost(?:en)?|[oöø]st(?:en)?|leste|este?|восто(?:ка?|чный|чно)|doğu|wschod\\p{L}*|wschód|itä|[東东동])"
                    + "|(?<N>north|noord(?:en)?|nord(?:en)?|norte|norr?|север(?:а|о|ный)?|kuzey|północ\\p{L}*|pohjoi(?:nen|s)|[北북])"
                    + "|(?<S>south|s[uü]d(?:en)?|su[rl]|syd|sør|zuid(?:en)?|юг[ао]?|южный|güney|połudn\\p{L}*|etelä|[南남])");

    /** Finnish has words of their own for the points between the cardinals. */
    private static final Map<String, String> BETWEEN =
            Map.of("koillinen", "northeast", "kaakko", "southeast", "lounas", "southwest", "luode", "northwest");

    private static final Pattern FILLER =
            Pattern.compile("([\\s,._/-]|from|the|wind|erly|ern|lich|lig|del?|ветер|дующий|с|[偏风風풍])*");

    private CompassWords() {}

    /** The degrees of a point such as "Sudoeste" or "南南西", or NaN. */
    static double degreesOf(String cell) {
        String text = cell.toLowerCase(Locale.ROOT);
        for (Map.Entry<String, String> between : BETWEEN.entrySet()) {
            text = text.replace(between.getKey(), between.getValue());
        }
        Matcher word = WORD.matcher(text);
        var cardinals = new StringBuilder();
        while (word.find()) {
            CARDINALS
                    .chars()
                    .filter(cardinal -> word.group(Character.toString(cardinal)) != null)
                    .forEach(cardinals::appendCodePoint);
        }
        return FILLER.matcher(word.replaceAll(" ")).matches() ? pointOf(cardinals) : Double.NaN;
    }

    private static double pointOf(CharSequence cardinals) {
        int index = POINTS.indexOf(sorted(cardinals));
        return index < 0 ? Double.NaN : 360.0 * index / POINTS.size();
    }

    private static String sorted(CharSequence letters) {
        return letters.chars().sorted().mapToObj(Character::toString).collect(Collectors.joining());
    }
}
