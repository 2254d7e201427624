package windsift.history;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The units that power is logged in. */
enum PowerUnit {
    W(1e-3, "w(atts?)?|вт|瓦"),
    KW(1, "k(ilo)?w(atts?)?|квт|千瓦"),
    MW(1e3, "m(ega)?w(atts?)?|мвт|兆瓦"),
    GW(1e6, "g(iga)?w(atts?)?|гвт");

    private static final Pattern GLUED = Pattern.compile("(?<=\\p{Ll})(?=[kKMG]Wh?\\b)|(?i)(?<=power)(?=[kmg]?wh?\\b)");
    private static final String HOURS = "[ ·*]?[hч时]";

    private final double kilowatts;
    private final Pattern spelling;

    PowerUnit(double kilowatts, String spelling) {
        this.kilowatts = kilowatts;
        this.spelling = Pattern.compile("(?<![a-zа-я千兆])(" + spelling + ")(?<hours>" + HOURS + ")?(?![a-zа-я])");
    }

    /** Of several, it is the last, since a heading may begin with a turbine's size. */
    static Optional<PowerUnit> mentionedIn(String text) {
        String words = plain(text);
        return Arrays.stream(values())
                .filter(unit -> unit.lastIn(words) >= 0)
                .max(Comparator.comparingInt(unit -> unit.lastIn(words)));
    }

    /** Whether a text mentions one of these times an hour. */
    static boolean isEnergyIn(String text) {
        return Arrays.stream(values())
                .map(unit -> unit.spelling.matcher(plain(text)))
                .anyMatch(found -> found.find() && found.group("hours") != null);
    }

    double toKilowatts(double value) {
        return kilowatts * value + 0.0;
    }

    private int lastIn(String words) {
        return spelling.matcher(words)
                .results()
                .mapToInt(MatchResult::start)
                .max()
                .orElse(-1);
    }

    private static String plain(String text) {
        return GLUED.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
                .replaceAll(" ")
                .toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return this == KW ? "kW" : name();
    }
}
