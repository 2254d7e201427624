package windsift.weather;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.Locale;
import java.util.UUID;
import windsift.state.In;
import windsift.state.Out;

/**
 * One series of weather runs: a model, a grid point or an ensemble member, at one height. Its runs are revisions of each other.
 *
 * @param name empty if it has none
 * @param heightMetres above the ground; 0 if it is not stated
 * @param neighbour the other member of a farm that the runs are for; empty if they are for the site itself
 */
public record Source(String name, float heightMetres, String neighbour) implements Comparable<Source> {
    public static final Source UNNAMED = new Source("", 0, "");

    /** How many an id can have, besides its neighbours'. */
    public static final int MOST = 16;

    /** So many neighbours give it one each. */
    public static final int MOST_NEIGHBOURS = 10;

    /** About a turbine's hub, and a height that most models give. */
    public static final float USUAL_HEIGHT_METRES = 100;

    private static final int LONGEST_NAME = 100;
    private static final int MOST_METRES = 20_000;

    private static final Comparator<Source> ORDER = Comparator.comparing(Source::neighbour)
            .thenComparingDouble(it -> it.heightMetres == 0 ? 0 : Math.abs(it.heightMetres - USUAL_HEIGHT_METRES))
            .thenComparingDouble(Source::heightMetres)
            .thenComparing(Source::name);

    /**
     * Checks it.
     *
     * @throws IllegalArgumentException if it cannot be used; the message says why, and starts with "its"
     */
    public Source {
        if (name.length() > LONGEST_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    "its source is over " + LONGEST_NAME + " characters long, or holds a control character");
        }
        if (!(heightMetres >= 0 && heightMetres <= MOST_METRES)) {
            throw new IllegalArgumentException("its height of " + heightMetres + " m is impossible");
        }
        heightMetres = Math.abs(heightMetres);
    }

    /** One of a site's own. The name's case and the spaces around it make no difference. A height of NaN is not stated. */
    public static Source of(String name, double heightMetres) {
        return new Source(
                name.strip().toLowerCase(Locale.ROOT), Double.isNaN(heightMetres) ? 0 : (float) heightMetres, "");
    }

    public boolean isOwn() {
        return neighbour.isEmpty();
    }

    /** A site's own come first, and of those the nearest to a usual hub. */
    @Override
    public int compareTo(Source other) {
        return ORDER.compare(this, other);
    }

    /** As users read it, such as "icon at 100 m". */
    @Override
    public String toString() {
        return (name.isEmpty() ? "unnamed" : name)
                + (heightMetres == 0 ? "" : " at " + height() + " m")
                + (isOwn() ? "" : " for " + neighbour);
    }

    /** In metres, as a file has it; empty if it is not stated. */
    public String height() {
        return heightMetres == 0 ? "" : Float.toString(heightMetres).replaceFirst("\\.0$", "");
    }

    /** Stands for it in stored state. It is never 0, and is odd for a neighbour's. */
    long key() {
        return UUID.nameUUIDFromBytes((heightMetres + "\n" + name + "\n" + neighbour).getBytes(UTF_8))
                                .getMostSignificantBits()
                        << 2
                | 2
                | (isOwn() ? 0 : 1);
    }

    byte[] toBytes() {
        return new Out().text(name).floats(heightMetres).text(neighbour).toBytes();
    }

    static Source read(byte[] bytes) {
        var in = new In(bytes, "source");
        return new Source(in.text(), in.real(), in.text());
    }
}
