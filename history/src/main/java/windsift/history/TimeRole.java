package windsift.history;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The part of the time that a column gives, with the pattern of the headings that say so. */
enum TimeRole {
    STAMP(
            "(date ?(and |und |& )?time|time ?(and )?date|time ?stamp|tmstamp|mess datum|datum ?(und )?(uhr)?zeit|zeitstempel|fecha ?(y )?hora|valid|ts|ds|dt|epoch|unix).*|.*(time ?stamp|date ?time).*"),
    DATE("(date|datum|fecha|yyyymmdd|dato)\\b.*|date(utc|local)"),
    TIME_OF_DAY(
            "(time(?! ?zone)|zeit|uhrzeit|tid|tijd|heure|hora|hhmm|hrmn|h(ou)?r ?min(ute)?)\\b.*|utc|gmt|lst|[cemph]st|cet"),
    YEAR("(year|yyyy|yy|yr|jahr)( rtm)?"),
    MONTH("month|mo|mon|mm|m|monat"),
    DAY("day|dd|dy|d|tag"),
    DAY_OF_YEAR("doy|day of (the )?year|(julian|decimal) ?day|jday|yday|day rtm"),
    HOUR("(hour|hh|hh24|hr|h|stunde)( ?(ending|beginning|of (the )?day|[01] 2[34]))?"),
    MINUTE("minutes?|min|mn|mi|mm"),
    SECOND("seconds?|sec|ss"),
    MINUTE_OF_DAY("min(utes?)? (of (the )?day|(since|from|after) midnight)"),
    HALF("a ?m? ?p ?m?|meridiem");

    /** What a heading may say besides, as in obs_year and "Hour (UTC)". */
    private static final String BEFORE = "((obs?|observation|measurement|sample|record|utc|gmt|local) )?";

    private static final String AFTER = "( (utc|gmt|lst|local|[cemp]st|[cew]et)( \\d+)*)?";

    /** What columns that the user lists are taken for, if their headings do not say. The first that reads the rows counts. */
    static final List<List<TimeRole>> USUAL_ORDERS = List.of(
            List.of(STAMP, TIME_OF_DAY),
            List.of(TIME_OF_DAY, STAMP),
            List.of(YEAR, MONTH),
            List.of(YEAR, DAY_OF_YEAR),
            List.of(DAY_OF_YEAR, TIME_OF_DAY),
            List.of(STAMP, HOUR, MINUTE),
            List.of(YEAR, MONTH, DAY),
            List.of(YEAR, DAY_OF_YEAR, TIME_OF_DAY),
            List.of(MONTH, DAY, TIME_OF_DAY),
            List.of(STAMP, HOUR, MINUTE, SECOND),
            List.of(YEAR, MONTH, DAY, TIME_OF_DAY),
            List.of(YEAR, DAY_OF_YEAR, HOUR, MINUTE),
            List.of(MONTH, DAY, HOUR, MINUTE),
            List.of(YEAR, MONTH, DAY, HOUR, MINUTE),
            List.of(YEAR, DAY_OF_YEAR, HOUR, MINUTE, SECOND),
            List.of(YEAR, MONTH, DAY, HOUR, MINUTE, SECOND));

    private final Pattern heading;

    TimeRole(String heading) {
        this.heading = Pattern.compile(BEFORE + "(" + heading + ")" + AFTER);
    }

    boolean isNamedBy(Column column) {
        return heading.matcher(column.words()).matches();
    }

    /** Whether a column could have this role, since its heading names it, one like it, or none. */
    boolean suits(Column column) {
        List<TimeRole> named =
                Arrays.stream(values()).filter(role -> role.isNamedBy(column)).toList();
        return named.isEmpty()
                || named.contains(this)
                || switch (this) {
                    case STAMP -> !named.contains(YEAR) && !named.contains(HOUR);
                    case TIME_OF_DAY -> named.contains(HOUR) || named.contains(STAMP);
                    case HOUR -> named.contains(TIME_OF_DAY);
                    case DAY_OF_YEAR -> named.contains(DAY);
                    default -> false;
                };
    }
}
