package windsift.poller;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Takes the API key out of text that is about to be shown. */
final class KeyMask {
    private final Pattern spellings;

    /** An empty key hides nothing. */
    KeyMask(String key) {
        spellings = Pattern.compile(
                key.codePoints()
                        .mapToObj(Character::toString)
                        .map(KeyMask::anySpellingOf)
                        .collect(Collectors.joining()),
                Pattern.CASE_INSENSITIVE);
    }

    String hideIn(String text) {
        return spellings.pattern().isEmpty() ? text : spellings.matcher(text).replaceAll("***");
    }

    /** A server may echo a character as it is or percent-encoded, and a space as a plus. */
    private static String anySpellingOf(String character) {
        String encoded = HexFormat.of().withPrefix("%").formatHex(character.getBytes(UTF_8));
        return "(?:" + encoded + "|" + (character.equals(" ") ? "[ +]" : Pattern.quote(character)) + ")";
    }
}
