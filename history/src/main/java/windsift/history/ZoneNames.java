package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the ways in which files name a time zone. All text must have gone through {@link #plain}. */
final class ZoneNames {
    static final String REGION =
            "(?:africa|america|antarctica|arctic|asia|atlantic|australia|europe|indian|pacific|etc|us|canada|brazil|chile|mexico)(?:/[a-z_-]+(?:[+-]\\d+)?){1,2}";

    /** The abbreviations that mean one offset only, with that offset in hours. */
    private static final Map<String, Integer> HOURS = Map.ofEntries(
            Map.entry("wet", 0),
            Map.entry("west", 1),
            Map.entry("cet", 1),
            Map.entry("mez", 1),
            Map.entry("cest", 2),
            Map.entry("mesz", 2),
            Map.entry("eet", 2),
            Map.entry("eest", 3),
            Map.entry("msk", 3),
            Map.entry("est", -5),
            Map.entry("edt", -4),
            Map.entry("mst", -7),
            Map.entry("mdt", -6),
            Map.entry("pst", -8),
            Map.entry("pdt", -7),
            Map.entry("akst", -9),
            Map.entry("akdt", -8),
            Map.entry("hst", -10),
            Map.entry("awst", 8),
            Map.entry("jst", 9),
            Map.entry("kst", 9),
            Map.entry("aest", 10),
            Map.entry("aedt", 11),
            Map.entry("nzst", 12),
            Map.entry("nzdt", 13));

    /** Said of a whole file, these may or may not include summer time. */
    private static final Set<String> LOOSELY_USED = Set.of("wet", "cet", "mez", "eet");

    private static final Map<String, String> REGIONS = ZoneId.getAvailableZoneIds().stream()
            .filter(id -> id.contains("/"))
            .collect(Collectors.toMap(id -> id.toLowerCase(Locale.ROOT), id -> id));
    private static final Pattern A_REGION = Pattern.compile(REGION);
    private static final Pattern UTC =
            Pattern.compile("(utc|gmt|z|zulu|tu|(coordinated )?universal|greenwich mean)\\b(?! ?[+-])");
    private static final Pattern OFFSET = Pattern.compile(
            "(?:utc|gmt|z)? ?(?<sign>[+-]?) ?(?:(?<allSeconds>\\d{1,5}) ?sec|(?<allMinutes>\\d{1,3}) ?min|(?<hours>\\d\\d?)(?::?(?<minutes>\\d\\d)|(?<fraction>\\.\\d+|,(?:5|75|0)0*\\b))?(?![\\d/]))");
    private static final Pattern WORD = Pattern.compile("[a-z]+(?![a-z]|/| ?[+-] ?\\d)");
    private static final int MOST_HOURS = 14;

    private ZoneNames() {}

    /** A text in lower case, with plain signs, and with the zones that have a name in another script by their offset. */
    static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\u2212\u2013]", "-")
                .replaceAll("北京时间?|中国标准时间", " utc+8 ")
                .replaceAll("(日本|韓国)(標準時|時間)|한국 ?(표준시|시간)", " utc+9 ")
                .replaceAll("(?<!\\p{L})мск(?!\\p{L})|московское время|время московское", " utc+3 ")
                .replaceAll("(協定|协调)?世界[時时]", " utc ");
    }

    /** Puts the unit that a label gives, "min" or "sec", after the number that a value starts with. */
    static String inScale(String value, @Nullable String scale) {
        return scale == null ? value : value.replaceFirst("^([+-]?\\d+)(\\.0*)?", "$1 " + scale);
    }

    /** The offset of Z, UTC+1, -05:00 or an abbreviation that follows a time. */
    static Optional<ZoneOffset> offsetInStamp(String text) {
        if (text.isEmpty()) {
            return Optional.empty();
        }
        if (HOURS.containsKey(text)) {
            return Optional.of(ZoneOffset.ofHours(HOURS.get(text)));
        }
        if (UTC.matcher(text).matches()) {
            return Optional.of(ZoneOffset.UTC);
        }
        Matcher offset = OFFSET.matcher(text);
        return offset.matches() ? offsetOf(offset) : Optional.empty();
    }

    /** The zone of one row, from its cell in a column of zones. */
    static Optional<ZoneId> ofRow(String cell) {
        // A number that is too large for hhmm, such as 3600, counts seconds.
        return offsetInStamp(cell)
                .map(ZoneId.class::cast)
                .or(() -> atStartOf(cell))
                .or(() -> atStartOf(inScale(cell, "sec")).filter(zone -> cell.matches("[+-]?\\d{2,3}00")));
    }

    /** The zone of a whole file that the text starts with. */
    static Optional<ZoneId> atStartOf(String text) {
        Matcher region = A_REGION.matcher(text);
        if (region.lookingAt() && REGIONS.containsKey(region.group())) {
            return Optional.of(ZoneId.of(REGIONS.get(region.group())));
        }
        if (UTC.matcher(text).lookingAt()) {
            return Optional.of(ZoneOffset.UTC);
        }
        Matcher offset = OFFSET.matcher(text);
        if (offset.lookingAt()) {
            return offsetOf(offset).map(ZoneId.class::cast);
        }
        Matcher word = WORD.matcher(text);
        return word.lookingAt() && !LOOSELY_USED.contains(word.group())
                ? Optional.ofNullable(HOURS.get(word.group())).map(ZoneOffset::ofHours)
                : Optional.empty();
    }

    private static Optional<ZoneOffset> offsetOf(Matcher match) {
        double minutes = match.group("hours") == null
                ? integerIn(match, "allMinutes") + integerIn(match, "allSeconds") / 60.0
                : 60 * Cells.number(match.group("hours") + requireNonNullElse(match.group("fraction"), ""))
                        + integerIn(match, "minutes");
        int sign = match.group("sign").equals("-") ? -1 : 1;
        return minutes > 60 * MOST_HOURS || (match.group("allSeconds") != null && minutes % 15 != 0)
                ? Optional.empty()
                : Optional.of(ZoneOffset.ofTotalSeconds(sign * 60 * (int) Math.round(minutes)));
    }

    private static int integerIn(Matcher match, String group) {
        return Integer.parseInt(requireNonNullElse(match.group(group), "0"));
    }
}
