package windsift.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mozilla.universalchardet.UniversalDetector;

/** Tells a text's encoding from its first bytes. */
final class Encodings {
    static final Charset WESTERN = Charset.forName("windows-1252");

    /** Those that are looked for, by the detector's name for them. Each is taken in the wider form that Windows writes. */
    private static final List<Map.Entry<String, String>> OTHERS = List.of(
            Map.entry("WINDOWS-1251", "windows-1251"),
            Map.entry("GB18030", "GB18030"),
            Map.entry("SHIFT_JIS", "windows-31j"),
            Map.entry("EUC-KR", "x-windows-949"),
            Map.entry("BIG5", "x-windows-950"),
            Map.entry("EUC-JP", "EUC-JP"),
            Map.entry("KOI8-R", "KOI8-R"),
            Map.entry("IBM866", "IBM866"));

    private static final Pattern NOT_ASCII = Pattern.compile("(?:[\\x80-\\xff][\\x40-\\x7e]?){1,200}");
    /** Western text has its accents one or two at a time, between plain letters. */
    private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\x80-\\xff]{3}|(?:[\\x81-\\x9f][\\x40-\\xfc]){2}");
    /** The detector gives no verdict on less, and a table may have only its headings to go by. */
    private static final int LEAST_CHARS_TO_JUDGE = 2000;

    private Encodings() {}

    /** It is UTF-8 also for Windows-1252, since {@link TextLines} reads any mixture of those two. */
    static Charset of(byte[] start) {
        return utf16In(start)
                .or(() -> fits(start, UTF_8) ? Optional.empty() : otherScriptIn(start))
                .orElse(UTF_8);
    }

    /** The same for a reader that takes no mixture. */
    static Charset actualOf(byte[] start) {
        Charset charset = of(start);
        return charset.equals(UTF_8) && !fits(start, UTF_8) ? WESTERN : charset;
    }

    /** Whether these bytes are valid, except that the last character may be cut off. */
    static boolean fits(byte[] start, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        return !decoder.decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
                .isError();
    }

    /** Recognises it by its byte-order mark, or by a zero in every second byte. */
    private static Optional<Charset> utf16In(byte[] start) {
        String mark = HexFormat.of().formatHex(start, 0, Math.min(2, start.length));
        int moreZerosAtOdd = 0;
        for (int i = 0; i < start.length; i++) {
            moreZerosAtOdd += start[i] != 0 ? 0 : i % 2 == 0 ? -1 : 1;
        }
        if (mark.equals("fffe") || moreZerosAtOdd > start.length / 4) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return mark.equals("feff") || -moreZerosAtOdd > start.length / 4
                ? Optional.of(StandardCharsets.UTF_16BE)
                : Optional.empty();
    }

    /** A heading that the reader knows is surer than the detector's statistics of a few words. */
    private static Optional<Charset> otherScriptIn(byte[] start) {
        String words = NOT_ASCII
                .matcher(new String(start, ISO_8859_1))
                .results()
                .map(MatchResult::group)
                .distinct()
                .collect(Collectors.joining(" ", "", " "));
        if (!OTHER_SCRIPT.matcher(words).find()) {
            return Optional.empty();
        }
        var detector = new UniversalDetector();
        detector.handleData(
                words.repeat(1 + LEAST_CHARS_TO_JUDGE / words.length()).getBytes(ISO_8859_1));
        detector.dataEnd();
        Stream<Charset> known = OTHERS.stream()
                .map(other -> Charset.forName(other.getValue()))
                .filter(charset -> Glossary.knowsForeignScriptIn(new String(words.getBytes(ISO_8859_1), charset)));
        Stream<Charset> detected = OTHERS.stream()
                .filter(other -> other.getKey().equals(detector.getDetectedCharset()))
                .map(other -> Charset.forName(other.getValue()));
        return Stream.concat(known, detected)
                .filter(charset -> fits(start, charset))
                .findFirst();
    }
}
