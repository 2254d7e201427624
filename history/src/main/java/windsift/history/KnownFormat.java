package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/**
 * Facts about a file format that its documentation gives and its files do not. Everything else in such a file is read
 * like any other table. Columns are named here by their {@link Column#words}.
 *
 * @param signature the columns that together identify the format
 * @param speeds its mean-speed columns, the preferred one first
 * @param directions its direction columns, the preferred one first
 * @param unit the unit of speed, for a file that states none
 * @param localStandardTime whether its times are local standard time, and not UTC
 */
record KnownFormat(
        String name,
        List<String> signature,
        List<String> speeds,
        List<String> directions,
        @Nullable Unit unit,
        boolean localStandardTime) {
    /** Packs direction, its quality, the kind of wind, speed and its quality into one cell. */
    static final KnownFormat ISD = of("NOAA ISD", "date,wnd", "wnd", "wnd", Unit.TENTHS);
    /** Comes in mph or in m/s under the same headings. */
    static final KnownFormat LCD = new KnownFormat(
            "NOAA LCD",
            List.of("hourlywindspeed"),
            List.of("hourlywindspeed"),
            List.of("hourlywinddirection"),
            null,
            true);

    /** Its Wdir is the angle to the nacelle, and no compass direction. */
    static final KnownFormat SDWPF = of("SDWPF", "turbid,wspd,ndir", "wspd", "", Unit.METRES_PER_SECOND);

    /** Comes in mph, km/h or m/s under the same headings, by the user's account. */
    static final String VISUAL_CROSSING = "Visual Crossing";

    /** Its first line gives the offset, without which its times cannot be read. */
    private static final KnownFormat TMY3 = new KnownFormat(
            "TMY3",
            List.of("date mm dd yyyy", "time hh mm", "wspd"),
            List.of("wspd"),
            List.of("wdir degrees"),
            null,
            true);

    private static final List<KnownFormat> ALL = List.of(
            TMY3,
            ISD,
            LCD,
            SDWPF,
            of("NDBC", "mm,dd,hh,wspd", "wspd", "wdir,wd", Unit.METRES_PER_SECOND),
            of("NDBC", "mm,dd,hh,spd,gdr", "spd", "dir", Unit.METRES_PER_SECOND),
            of("DWD", "stations id,mess datum", "ff 10,f,ff,fm", "dd 10,d,dd", Unit.METRES_PER_SECOND),
            of("KNMI", "stn,yyyymmdd", "fh,fg,ff", "dd,ddvec", Unit.TENTHS),
            of("ASOS", "station,valid,sped", "sped", "drct", Unit.MILES_PER_HOUR),
            of("ASOS", "station,valid", "", "drct", null),
            of("Met Éireann", "wdsp,rain", "wdsp", "wddir", Unit.KNOTS),
            of("SMET", "timestamp,vw,dw", "vw", "dw", Unit.METRES_PER_SECOND),
            of("AEMET", "idema,fint", "vv", "dv", Unit.METRES_PER_SECOND),
            of(
                    VISUAL_CROSSING,
                    "datetime,windspeed,cloudcover,conditions",
                    "windspeed",
                    "winddir,wind direction",
                    null),
            of("Meteostat", "wspd,wpgt", "wspd", "wdir", Unit.KILOMETRES_PER_HOUR));

    private static KnownFormat of(
            String name, String signature, String speeds, String directions, @Nullable Unit unit) {
        return new KnownFormat(name, split(signature), split(speeds), split(directions), unit, false);
    }

    private static List<String> split(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
    }

    static Optional<KnownFormat> of(List<Column> columns) {
        Set<String> present =
                columns.stream().map(column -> joined(column.words())).collect(Collectors.toSet());
        return ALL.stream()
                .filter(format ->
                        format.signature.stream().map(KnownFormat::joined).allMatch(present::contains))
                .findFirst();
    }

    Optional<Column> speedAmong(List<Column> columns) {
        return first(speeds, columns);
    }

    Optional<Column> directionAmong(List<Column> columns) {
        return first(directions, columns);
    }

    /** HourlyWindSpeed may have been saved as Hourly Wind Speed. */
    private static String joined(String words) {
        return words.replace(" ", "");
    }

    private static Optional<Column> first(List<String> wanted, List<Column> columns) {
        return wanted.stream()
                .flatMap(words ->
                        columns.stream().filter(column -> joined(column.words()).equals(joined(words))))
                .findFirst();
    }
}
