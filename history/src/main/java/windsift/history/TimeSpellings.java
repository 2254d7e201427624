package windsift.history;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Rewrites the rarer spellings of a time as a usual one. A new spelling is a new rule. All text is in lower case. */
final class TimeSpellings {
    private record Rule(Pattern spelling, String usual) {}

    /** They are applied in this order. */
    private static final List<Rule> RULES = List.of(
            rule("(\\d)[時时시] ?(\\d\\d)[分분] ?(\\d\\d)[秒초]", "$1:$2:$3"),
            rule("(\\d)[時时시] ?(\\d\\d)[分분]", "$1:$2"),
            rule("(\\d)[時时시] ?(\\d)[分분]", "$1:0$2"),
            rule("(\\d)[時时시]", "$1:00"),
            rule("([日일])(?! )", "$1 "),
            // Chinese, Japanese and Korean say "afternoon" before the hour.
            rule("(?:上午|午前|오전) ?([\\d:]+)", "$1 am"),
            rule("(?:下午|午後|오후) ?([\\d:]+)", "$1 pm"),
            // How JavaScript and C print a date.
            rule("(?<=\\d) \\([\\p{L} ]+\\)$", ""),
            rule("^([a-z]{3} [a-z]{3}) +(\\d\\d?) (\\d\\d:.*) (\\d{4})$", "$1 $2 $4 $3"),
            // The start of a period, and its length.
            rule("/p[\\dt][\\ddthms]+$", ""),
            rule(" (?:de|г\\.?|at|um|à|kl\\.?)(?= )| uhr$", ""),
            rule("^(\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m)?),? +(\\S.{5,})$", "$2 $1"));

    private TimeSpellings() {}

    static String usual(String text) {
        String usual = Normalizer.normalize(text, Normalizer.Form.NFKC);
        for (Rule rule : RULES) {
            usual = rule.spelling().matcher(usual).replaceAll(rule.usual());
        }
        return usual.strip();
    }

    private static Rule rule(String spelling, String usual) {
        return new Rule(Pattern.compile(spelling), usual);
    }
}
