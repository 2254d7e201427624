package windsift.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import windsift.state.Memory;
import windsift.state.Table;

/** What a model issued at each kept horizon, held until the outcome has come. Rows are numbered from the first that was added. */
public final class IssuedValues {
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

    /** Holds {@code width} values for each horizon. */
    public IssuedValues(Memory memory, KeptHorizons kept, int width) {
        this(memory, kept, width, Order.BY_HORIZON);
    }

    public IssuedValues(Memory memory, KeptHorizons kept, int width, Order order) {
        this.width = width;
        byField = order == Order.BY_FIELD;
        nearPlaces = kept.allUntil();
        near = memory.table("issued", width * nearPlaces, nearPlaces + 1);
        far = IntStream.range(nearPlaces, kept.count())
                .map(kept::at)
                .mapToObj(horizon -> memory.table("issued" + horizon, width, horizon + 1))
                .toArray(Table[]::new);
    }

    /** A row to fill, at {@link #columnOf}, and to {@link #add}. */
    public double[] newRow() {
        return new double[width * (nearPlaces + far.length)];
    }

    public int columnOf(int place, int field) {
        return byField && place < nearPlaces ? field * nearPlaces + place : place * width + field;
    }

    public void add(double[] row) {
        near.append(row);
        for (int i = 0; i < far.length; i++) {
            far[i].append(Arrays.copyOfRange(row, columnOf(nearPlaces + i, 0), columnOf(nearPlaces + i + 1, 0)));
        }
    }

    /** How many rows have been added. */
    public long count() {
        return near.newest() + 1;
    }

    /** A value of the row that was added {@code age} rows before the next one will be. The age is at most the place's horizon. */
    public double get(int age, int place, int field) {
        long row = count() - age;
        return place < nearPlaces ? near.get(row, columnOf(place, field)) : far[place - nearPlaces].get(row, field);
    }
}
