package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/** A time as a file writes it: the local date and time, and the offset from UTC if the text has one. */
record ParsedTime(LocalDateTime local, @Nullable ZoneOffset offset, Lack lack) {
    /** What the text leaves open, and the user must add. */
    enum Lack {
        NOTHING,
        YEAR,
        /** The text counts days, and does not say from when. */
        FIRST_DAY,
        /** The text has an abbreviation, such as CST, that stands for several zones or none. */
        ZONE
    }

    /** Where times without a year are put until it is known. It has a 29 February. */
    static final int ANY_YEAR = 2000;
    /** How each month's name starts, in the languages of western Europe, Polish and Russian. */
    private static final List<Pattern> MONTHS = Stream.of(
                    "jan|ene|gen|sty|янв",
                    "f[eé][bv]|lut|фев",
                    "m[aä]r|mrz|mrt|maa|мар",
                    "a[pbv]r|kwi|апр",
                    "ma[yijg]|mei|ма[йя]",
                    "jun|juin|giu|cze|июн",
                    "jul|juil|lug|lip|июл",
                    "aug|ago|ao[uû]|sie|авг",
                    "se[pt]|wrz|сен",
                    "o[cktu]t|pa[zź]|окт",
                    "nov|lis|ноя",
                    "d[eéi][czs]|gru|дек")
            .map(Pattern::compile)
            .toList();

    private static final Pattern UNCLEAR_ZONE = Pattern.compile("[a-z]{1,3}t");
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-?[\\d.,]+");
    private static final int MOST_CHARS = 80;
    private static final int EARLIEST_YEAR = 1700;
    private static final int LATEST_YEAR = 2200;

    private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);
    // The years 1927 to 2119.
    private static final double FEWEST_SPREADSHEET_DAYS = 10_000;
    private static final double MOST_SPREADSHEET_DAYS = 80_000;

    // Each is a time in March 1973, in its unit.
    private static final double FEWEST_EPOCH_SECONDS = 1e8;
    private static final double FEWEST_EPOCH_MILLIS = 1e11;
    private static final double FEWEST_EPOCH_MICROS = 1e14;
    private static final double FEWEST_EPOCH_NANOS = 1e17;

    private static final double MOST_EPOCH_NANOS = 5e18;

    private static final String PART = "\\d{1,4}|\\p{L}{3,12}";
    private static final String SEPARATOR = "(?:st|nd|rd|th)?[-/._ ,年月년월]{1,2}";
    private static final Pattern TEXT = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"

                    // 20240301, or 01mar2024, or two or three parts with separators.
                    + "(?:(?<compactYear>\\d{4})(?<compactMonth>\\d\\d)(?<compactDay>\\d\\d)"
                    + "|(?<joinedDay>\\d\\d)(?<joinedMonth>\\p{L}{3})(?<joinedYear>\\d{4}|\\d\\d)"
                    + "|(?<left>" + PART + ")" + SEPARATOR + "(?<middle>" + PART + ")"
                    // In "Mar 14, 09:00", the 09 is no year.
                    + "(?:" + SEPARATOR + "(?!(?<=[ ,])\\d\\d?:)(?<right>" + PART + "))?)[日일]?"
                    + "(?:[t _,:.-]{0,3}(?<=[t _,:.-]|^\\d{8})(?<hour>\\d\\d?)(?:[:.h-]?(?<minute>\\d\\d)(?:[:.-]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?)?"
                    + " *(?:(?<half>[ap])(?:\\.? ?m\\.?)?(?![a-z]))? *(?<zone>(?:[a-z]{1,4})? ?(?:[+-]\\d\\d?(?::?\\d\\d)?)?)(?: ?\\[.*]| utc)?");

    private static final Pattern WITH_REGION =
            Pattern.compile("(?<time>.*\\d)[ \\[(]+(?<region>" + ZoneNames.REGION + ")[\\])]?");

    ParsedTime(LocalDateTime local, @Nullable ZoneOffset offset) {
        this(local, offset, Lack.NOTHING);
    }

    /** Reads a date in any usual spelling, with or without a time of day and a zone. */
    static ParsedTime parse(String text, DateOrder order) throws BrokenRow {
        try {
            ParsedTime plain = PlainTime.parseOrNull(text, order);
            if (plain != null) {
                return plain;
            }
            if (text.length() > MOST_CHARS) {
                throw unreadable(text);
            }
            String lower = text.toLowerCase(Locale.ROOT);
            Matcher match = TEXT.matcher(lower);
            ParsedTime time =
                    match.matches() || match.reset(TimeSpellings.usual(lower)).matches() ? of(match, order) : null;
            return time != null && time.offset() != null
                    ? time
                    : inRegion(lower, order).or(() -> Optional.ofNullable(time)).orElseThrow(() -> unreadable(text));
        } catch (DateTimeException | NumberFormatException e) {
            throw unreadable(text);
        }
    }

    /** For a time that ends in the name of its zone, such as Europe/Berlin. */
    private static Optional<ParsedTime> inRegion(String text, DateOrder order) throws BrokenRow {
        if (text.isEmpty() || Character.isDigit(text.charAt(text.length() - 1))) {
            return Optional.empty();
        }
        Matcher parts = WITH_REGION.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        LocalDateTime local = parse(parts.group("time"), order).local();
        return ZoneNames.atStartOf(parts.group("region"))
                .map(zone -> new ParsedTime(local, zone.getRules().getOffset(local)));
    }

    private static ParsedTime of(Matcher match, DateOrder order) {
        int hour = integer(match.group("hour"));
        String half = match.group("half");
        if (half != null) {
            hour = hour > 12 || match.group("hour") == null ? -1 : hour % 12 + (half.equals("p") ? 12 : 0);
        }
        boolean yearless = match.group("left") != null
                && match.group("right") == null
                && match.group("minute") != null
                && match.group("left").length() != 4
                && !match.group("middle").matches("\\d{4}");
        LocalDate date = yearless
                ? date(
                        match.group("left"),
                        match.group("middle"),
                        String.valueOf(ANY_YEAR),
                        order == DateOrder.YMD ? DateOrder.MDY : order)
                : date(match, order);
        String fraction = requireNonNullElse(match.group("fraction"), "");
        LocalDateTime local = at(date, hour, integer(match.group("minute")), integer(match.group("second")))
                .withNano(integer(fraction + "0".repeat(9 - fraction.length())));
        String zone = match.group("zone").strip();
        ZoneOffset offset = ZoneNames.offsetInStamp(zone).orElse(null);
        if (offset == null && !zone.isEmpty() && !UNCLEAR_ZONE.matcher(zone).matches()) {
            throw new DateTimeException("No zone");
        }
        Lack ofZone = offset == null && !zone.isEmpty() ? Lack.ZONE : Lack.NOTHING;
        return new ParsedTime(local, offset, yearless ? Lack.YEAR : ofZone);
    }

    /**
     * Reads a number as epoch seconds, milliseconds, microseconds or nanoseconds, or as a spreadsheet's count of days.
     * Its size tells which, since their plausible ranges do not overlap.
     */
    static ParsedTime ofNumber(String text) throws BrokenRow {
        // An exponent is refused: a spreadsheet that saved 1.70925E+12 has rounded the minutes away.
        double value = PLAIN_NUMBER.matcher(text).matches() ? Cells.number(text) : Double.NaN;
        double magnitude = Math.abs(value);
        if (value > FEWEST_SPREADSHEET_DAYS && value < MOST_SPREADSHEET_DAYS) {
            return new ParsedTime(SPREADSHEET_EPOCH.atStartOfDay().plusSeconds(Math.round(86_400 * value)), null);
        }
        if (!(magnitude >= FEWEST_EPOCH_SECONDS && magnitude < MOST_EPOCH_NANOS)) {
            throw unreadable(text);
        }
        double millis;
        if (magnitude < FEWEST_EPOCH_MILLIS) {
            millis = 1e3 * value;
        } else if (magnitude < FEWEST_EPOCH_MICROS) {
            millis = value;
        } else if (magnitude < FEWEST_EPOCH_NANOS) {
            millis = value / 1e3;
        } else {
            millis = value / 1e6;
        }
        return new ParsedTime(
                LocalDateTime.ofInstant(Instant.ofEpochMilli(Math.round(millis)), ZoneOffset.UTC), ZoneOffset.UTC);
    }

    /** Hour 24 is the end of the day. */
    static LocalDateTime at(LocalDate date, int hour, int minute, int second) {
        return hour == 24 ? date.plusDays(1).atTime(0, minute, second) : date.atTime(hour, minute, second);
    }

    /** Reads a year. Two digits stand for the latest year that ends in them and is not in the future. */
    static int year(String digits) {
        int year = Integer.parseInt(digits);
        if (digits.length() != 2) {
            return plausibleYear(year);
        }
        int now = Year.now(ZoneOffset.UTC).getValue();
        return now - Math.floorMod(now - year, 100);
    }

    static int plausibleYear(int year) {
        if (year < EARLIEST_YEAR || year > LATEST_YEAR) {
            throw new DateTimeException("No such year");
        }
        return year;
    }

    static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        String name = text.toLowerCase(Locale.ROOT);
        return 1
                + IntStream.range(0, 12)
                        .filter(i -> MONTHS.get(i).matcher(name).lookingAt())
                        .findFirst()
                        .orElse(-1);
    }

    static BrokenRow unreadable(String text) {
        return new BrokenRow(
                text.isBlank() ? "it has no time" : "the time '" + Cells.shortened(text) + "' cannot be read");
    }

    private static LocalDate date(Matcher match, DateOrder order) {
        if (match.group("compactYear") != null) {
            return date(match.group("compactYear"), match.group("compactMonth"), match.group("compactDay"), order);
        }
        if (match.group("joinedDay") != null) {
            return date(match.group("joinedDay"), match.group("joinedMonth"), match.group("joinedYear"), order);
        }
        return date(match.group("left"), match.group("middle"), match.group("right"), order);
    }

    /** Takes a date's parts as they were written. Two parts are a year and a month, and give the month's first day. */
    private static LocalDate date(String left, String middle, @Nullable String right, DateOrder order) {
        if (right == null) {
            if (left.length() != 4 && middle.length() != 4) {
                throw new DateTimeException("No year");
            }
            return left.matches("\\d{4}")
                    ? LocalDate.of(year(left), month(middle), 1)
                    : LocalDate.of(year(middle), month(left), 1);
        }
        boolean nameFirst = Character.isLetter(left.charAt(0));
        if (!nameFirst && (left.length() == 4 || (order == DateOrder.YMD && right.length() <= 2))) {
            return LocalDate.of(year(left), month(middle), integer(right));
        }
        boolean monthFirst = nameFirst || (order == DateOrder.MDY && Character.isDigit(middle.charAt(0)));
        return LocalDate.of(year(right), month(monthFirst ? left : middle), integer(monthFirst ? middle : left));
    }

    private static int integer(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
