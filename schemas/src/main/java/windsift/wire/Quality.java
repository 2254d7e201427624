package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides whether a reading's quality field says that it is bad. */
final class Quality {
    /** Plain words, and OPC's Bad with any cause, also as Telegraf spells it out: "... StatusBadTimeout (0x800A0000)". */
    private static final Pattern BAD = Pattern.compile(
            "bad.*|.*\\bstatusbad.*|(\\D*\\()?0x[89ab]\\p{XDigit}{7}\\)?|false|invalid|error|fault|faulty|fail|failed|failure|nok|not.?ok",
            Pattern.DOTALL);

    private static final Pattern WHOLE_NUMBER = Pattern.compile("-?\\d{1,10}");
    private static final int LONGEST_TEXT = 500;

    private Quality() {}

    /**
     * Of numbers, only OPC UA's bad status codes are known, whose top bits are 10. A small number gets a
     * {@link #markOf mark} instead.
     */
    static boolean isBad(JsonNode quality, Set<String> alsoBad) {
        if (!quality.isValueNode() || quality.isNull()) {
            return false;
        }
        String text = textOf(quality);
        if (alsoBad.contains(text)) {
            return true;
        }
        return WHOLE_NUMBER.matcher(text).matches()
                ? (int) Long.parseLong(text) >>> 30 == 0b10
                : BAD.matcher(text.substring(0, Math.min(text.length(), LONGEST_TEXT)))
                        .matches();
    }

    /** What a quality would mean in classic OPC, where the top two bits of its low byte are 11 for good, and 00 for bad. */
    static Optional<Mark> markOf(JsonNode quality) {
        String text = quality.isValueNode() ? textOf(quality) : "";
        long code = WHOLE_NUMBER.matcher(text).matches() ? Long.parseLong(text) : -1;
        return code >> 6 == 0b11
                ? Optional.of(Mark.CLASSIC_GOOD)
                : code >> 6 == 0 ? Optional.of(Mark.CLASSIC_BAD) : Optional.empty();
    }

    private static String textOf(JsonNode quality) {
        return (quality.isNumber() && quality.canConvertToExactIntegral()
                        ? quality.bigIntegerValue().toString()
                        : quality.asText())
                .strip()
                .toLowerCase(Locale.ROOT);
    }
}
