package windsift.history;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/**
 * The user's choices for reading history files. They override what a file says, except for a zone that is written in
 * the timestamps themselves.
 *
 * @param speedColumns names, or numbers counted from 1; with several, or with {@code all}, each column becomes a sensor
 * @param timeColumn a name or number, or several with commas between
 * @param sensorColumn a name or number, or "none"
 * @param sensor the id for every reading, in place of the file's name or the sensor column; if that column has several
 *     ids or was chosen by the user, this is put in front of each
 * @param only the ids to keep; empty for all
 * @param strict whether a broken row is an error
 * @param anySign whether negative values are taken as they are, as for decomposing a test signal
 * @param gustColumn a name or number, or "none"; with several speed columns, one for each, with commas between
 * @param powerColumn the same for the power
 * @param hints what a file does not say, or not clearly
 */
public record ReadOptions(
        List<String> speedColumns,
        @Nullable String directionColumn,
        @Nullable String timeColumn,
        @Nullable String sensorColumn,
        @Nullable String sensor,
        Set<String> only,
        @Nullable Unit unit,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        boolean strict,
        boolean anySign,
        @Nullable String gustColumn,
        @Nullable String powerColumn,
        Hints hints) {

    public static final ReadOptions NONE = new ReadOptions(
            List.of(), null, null, null, null, Set.of(), null, null, null, false, false, null, null, Hints.NONE);

    /**
     * Answers to the rarer questions that a file can raise. Each is null, or false, if the user has given none.
     *
     * @param year that of the first row, for dates that have none
     * @param directionLanguage the two-letter code of the language that abbreviates the points of the compass
     * @param keepsFirst whether to keep the first of the rows for one time, even if many rows are lost by that
     */
    public record Hints(
            @Nullable Charset encoding,
            @Nullable Integer year,
            @Nullable String directionLanguage,
            boolean keepsFirst) {
        public static final Hints NONE = new Hints(null, null, null, false);
    }

    /** The order of a date that does not start with a four-digit year. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }
}
