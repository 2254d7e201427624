package windsift.learn;

import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.targets.Series;

/**
 * What a model issued at each kept horizon, held until the outcome has come. It must be given exactly one forecast after each row of its series,
 * from whichever row it was opened at.
 */
public final class IssuedValues {
    private final Series series;
    private final KeptHorizons kept;
    private final int width;
    private final boolean byField;
    private final int nearPlaces;
    private final Table near; // the horizons that are all kept, side by side
    private final Table[] far; // each later one by itself, with as many rows as it needs

    /** How the values of the near horizons follow each other in a stored row. */
    public enum Order {
        BY_HORIZON,
        BY_FIELD
    }

    /** Holds {@code width} fields for each horizon. */
    public IssuedValues(Series series, KeptHorizons kept, int width, Order order, Memory memory) {
        this.series = series;
        this.kept = kept;
        this.width = width;
        byField = order == Order.BY_FIELD;
        nearPlaces = kept.allUntil();
        near = memory.table("issued", width * nearPlaces, nearPlaces + 1);
        far = IntStream.range(nearPlaces, kept.count())
                .map(kept::at)
                .mapToObj(horizon -> memory.table("issued" + horizon, width, horizon + 1))
                .toArray(Table[]::new);
    }

    /** Takes the forecast from the newest row, as the fields of each place. */
    public void add(IntFunction<double[]> byPlace) {
        var row = new double[width * nearPlaces];
        for (int place = 0; place < nearPlaces; place++) {
            double[] fields = byPlace.apply(place);
            for (int field = 0; field < width; field++) {
                row[columnOf(place, field)] = fields[field];
            }
        }
        near.append(row);
        for (int i = 0; i < far.length; i++) {
            far[i].append(byPlace.apply(nearPlaces + i));
        }
    }

    /** How many forecasts it has taken. */
    public long count() {
        return near.newest() + 1;
    }

    /** Whether the newest row is an outcome to learn from at a place. It is not if the first field that was issued is NaN. */
    public boolean hasOutcome(int place) {
        int horizon = kept.at(place);
        return count() >= horizon && series.hasOutcome(series.now() - horizon, horizon) && !Double.isNaN(due(place, 0));
    }

    /** Visits the places that {@link #hasOutcome have an outcome}. */
    public void forEachOutcome(IntConsumer visitor) {
        for (int place = 0; place < kept.count(); place++) {
            if (hasOutcome(place)) {
                visitor.accept(place);
            }
        }
    }

    /** A field that was issued for the newest row, as long as the forecast from that row has not been added. */
    public double due(int place, int field) {
        return get(count() - kept.at(place), place, field);
    }

    /** A field of the last forecast that was added. */
    public double latest(int place, int field) {
        return get(count() - 1, place, field);
    }

    private double get(long row, int place, int field) {
        return place < nearPlaces ? near.get(row, columnOf(place, field)) : far[place - nearPlaces].get(row, field);
    }

    private int columnOf(int place, int field) {
        return byField ? field * nearPlaces + place : place * width + field;
    }
}
