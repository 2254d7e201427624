package windsift.poller;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import windsift.weather.Run;

/**
 * A model's wind over one location, at each height for which it has any.
 *
 * @param members how many an ensemble's mean was taken of; 1 for any other model
 */
record WindProfile(List<Level> levels, int members) {

    /**
     * The wind at one height, without the hours that it lacks.
     *
     * @param daysOld 0 for the present run. Otherwise each value is from the last run that started at least so many days before it
     */
    record Level(int heightMetres, int daysOld, List<Run.Value> values) {}

    /**
     * The heights that a site gets: the lowest, and of the others the nearest to its own. Their ratio shows how stable the air is. None is made up
     * from another, so a height that ends early changes nothing before that.
     */
    List<Integer> heightsFor(double siteMetres) {
        List<Integer> all =
                levels.stream().map(Level::heightMetres).distinct().sorted().toList();
        return Stream.concat(
                        all.stream().limit(1),
                        all.stream()
                                .skip(1)
                                .min(Comparator.comparingDouble(height -> Math.abs(height - siteMetres)))
                                .stream())
                .toList();
    }

    /** Empty if it has none. */
    List<Run.Value> at(int heightMetres, int daysOld) {
        return levels.stream()
                .filter(level -> level.heightMetres() == heightMetres && level.daysOld() == daysOld)
                .flatMap(level -> level.values().stream())
                .toList();
    }
}
