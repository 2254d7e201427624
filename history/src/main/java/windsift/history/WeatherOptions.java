package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;
import windsift.step.Unit;
import windsift.weather.Source;

/**
 * The user's choices for reading files of weather runs. A column is given by its name, or its number counted from 1.
 *
 * @param delays added to each time of issue, by the source's name; under the empty name for all others
 * @param speedColumn one column, or the u and v components with a comma between
 * @param directionColumn a column, or "none"
 * @param issuedColumn one column, or several with commas between
 * @param validColumn one column, or several with commas between
 * @param sensorColumn a column, or "none"
 * @param sensor the id for every run
 * @param sourceColumn a column, or "none"
 * @param heightMetres of a source's several heights, only the nearest to this is read
 * @param strict whether a broken row or a run that cannot be used is an error
 */
public record WeatherOptions(
        Map<String, Duration> delays,
        @Nullable String speedColumn,
        @Nullable String directionColumn,
        @Nullable String issuedColumn,
        @Nullable String validColumn,
        @Nullable String leadColumn,
        @Nullable String sensorColumn,
        @Nullable String sensor,
        @Nullable String sourceColumn,
        @Nullable Double heightMetres,
        @Nullable Unit unit,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        boolean strict,
        ReadOptions.Hints hints) {

    public static final WeatherOptions NONE = new WeatherOptions(
            Map.of(),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            false,
            ReadOptions.Hints.NONE);

    private static final Pattern HISTORY_FLAG = Pattern.compile(
            "(?<=[ (])--(zone|unit|date-order|speed-column|direction-column|direction-language|encoding|year)\\b");

    /** Empty if the user has not said. A file's name stands for all the sources in it. */
    Optional<Duration> delayOf(Source source) {
        return Stream.of(source.name(), source.name().replaceFirst("/.*", ""), "")
                .flatMap(name -> Stream.ofNullable(delays.get(name)))
                .findFirst();
    }

    /** Orders heights with the most wanted first. Of two that are equally near, that is the lower. */
    Comparator<Double> heightPreference() {
        double wanted = requireNonNullElse(heightMetres, (double) Source.USUAL_HEIGHT_METRES);
        return Comparator.comparingDouble((Double height) -> Math.abs(height - wanted))
                .thenComparing(Comparator.naturalOrder());
    }

    /** These choices, for the parts of the reader that are shared with histories. */
    ReadOptions asReadOptions() {
        return asReadOptions(zone, dateOrder);
    }

    ReadOptions asReadOptions(@Nullable ZoneId inZone, @Nullable DateOrder inOrder) {
        return new ReadOptions(
                Stream.ofNullable(speedColumn).toList(),
                directionColumn,
                issuedColumn,
                null,
                null,
                Set.of(),
                unit,
                inZone,
                inOrder,
                strict,
                false,
                null,
                null,
                hints);
    }

    /** The shared parts name a history's flags in their messages. This puts the weather's flags in their place. */
    static String withWeatherFlags(String message) {
        return HISTORY_FLAG
                .matcher(message)
                .replaceAll("--weather-$1")
                .replace(" --time-column", " --weather-issued-column");
    }
}
