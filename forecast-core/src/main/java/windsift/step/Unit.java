package windsift.step;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units that wind is logged in. */
public enum Unit {
    // Units are looked for in this order, since text that contains "0.1 m/s" also contains "m/s".
    TENTHS(
            "0.1 m/s",
            0.1,
            "((0[.,]1|1/10)( ?[x*×])?|10 ?[x*×]) ?m ?/? ?s|m/s ?[x*×] ?10|(?<!to |nearest )tenths?|dm/s"),
    KILOMETRES_PER_HOUR(
            "km/h",
            1 / 3.6,
            "km ?[/_]? ?(hr?|hour)|km?p/h|km ?/ ?(u|uur|t|tim|std|godz|sa|saat|hod|jam|ora|hora)|stundenkilometer|km?ph|km[ .]?h(\\*\\*|\\^)?(-1|⁻¹)|[kq]u?il[oóô]m[eè]t\\p{L}*?[ /_-]?(p[eoa]r|pro)?[ _]?(hour|hora|heure|stunde|uur|time)|км ?/ ?(ч(ас)?|год)|(千米|公里) ?/ ?小?[时時]"),
    MILES_PER_HOUR(
            "mph",
            0.44704,
            "mp/?h|mi ?/ ?hr?|(?<!nautical )(miles?|millas|milhas|meilen)[ /_]?(p[eo]r|pro)?[ _]?(hour|hora|stunde)|миль ?/ ?ч"),
    KNOTS(
            "knots",
            1852.0 / 3600,
            "knots?|kts?|kn|knoten|sknt|n(œ|oe)uds?|nds|nudos|nodi|nós|knop(en)?|knob|уз(л(ов|ы|ах)?)?|nautical miles? ?(/|per) ?h(our)?|ノット|노트|węz[eł]\\p{L}*|solmua?|uzl[yů]|(?<=[(\\[])[节節]"),
    CENTIMETRES_PER_SECOND("cm/s", 0.01, "cm[ /_]?s(ec)?"),
    FEET_PER_SECOND("ft/s", 0.3048, "(ft|feet)[ /_]?(per )?s(ec(ond)?)?|fps"),
    METRES_PER_SECOND(
            "m/s",
            1,
            "m ?/ ?s(e[cgk]|econd)?|м ?/ ?с(ек)?|米 ?/ ?秒|m(\\+1|[ _.])?s(\\*\\*|\\^)?(-1|⁻¹)|(?<!\\d)m[_ ]?s|mps|m[eè]t(er|re|ro)s?[ /_]?(p[eoa]r|pro)?[ _]?se[ckg]([ou]nd[eo]?)?");

    private static final Pattern GLUED = Pattern.compile(
            "((?<=speed|spd|wind|gust|ws|avg|mean)(miles|kts?|kn|mps|ms)|(?<=[a-z])(kmh|km?ph|(?<![ku])mph|knots?))(?![a-z])");

    private final String label;
    private final double factor;
    private final Pattern spelling;

    Unit(String label, double factor, String spelling) {
        this.label = label;
        this.factor = factor;
        this.spelling = Pattern.compile("(?<![a-z])(" + spelling + ")(?![a-z])");
    }

    /** The unit that a heading, a unit row or a flag mentions. */
    public static Optional<Unit> mentionedIn(String text) {
        String words = unglued(plain(text));
        return Arrays.stream(values())
                .filter(unit -> unit.spelling.matcher(words).find())
                .findFirst();
    }

    /** The unit that a text names and says no more, so that a near miss such as m/min is not taken for another. */
    public static Optional<Unit> named(String text) {
        String name = plain(text.strip());
        return Arrays.stream(values())
                .filter(unit -> unit.spelling.matcher(name).matches())
                .findFirst();
    }

    /** The text must be in lower case. */
    public static String removeUnitsFrom(String words) {
        String rest = unglued(words);
        for (Unit unit : values()) {
            rest = unit.spelling.matcher(rest).replaceAll(" ");
        }
        return rest;
    }

    /** In lower case, and with such as ㎧, ⁻¹ and letters of the full width spelled out. */
    private static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('\u2212', '-')
                .replace('\u2215', '/')
                .replace('·', ' ');
    }

    private static String unglued(String words) {
        return GLUED.matcher(words).replaceFirst(found -> found.group().equals("miles") ? " mph" : " $0");
    }

    /** A converted value is rounded to 0.1 mm/s, so that it prints short and reads back the same. */
    public double toMetresPerSecond(double value) {
        return factor == 1 ? value : Math.rint(1e4 * value * factor) / 1e4;
    }

    @Override
    public String toString() {
        return label;
    }
}
