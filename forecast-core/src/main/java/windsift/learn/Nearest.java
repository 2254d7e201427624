package windsift.learn;

/**
 * Finds the k nearest of the candidates offered, for a kNN search. They are kept in a heap with the farthest on top,
 * and a candidate that only ties with the farthest does not replace it.
 */
public final class Nearest {
    private final double[] distances;
    private final long[] ids;
    private int size;

    public Nearest(int k) {
        distances = new double[k];
        ids = new long[k];
    }

    /** Returns the distance from which on a candidate is of no use. */
    public double offer(long id, double distance) {
        if (size < ids.length) {
            int at = size++;
            for (; at > 0 && distances[(at - 1) / 2] < distance; at = (at - 1) / 2) {
                move((at - 1) / 2, at);
            }
            distances[at] = distance;
            ids[at] = id;
        } else if (distance < distances[0]) {
            replaceFarthest(id, distance);
        }
        return size < ids.length ? Double.POSITIVE_INFINITY : distances[0];
    }

    /** The candidates' ids, nearest first. This empties the heap. */
    public long[] drain() {
        var ranked = new long[size];
        while (size > 0) {
            ranked[--size] = ids[0];
            replaceFarthest(ids[size], distances[size]);
        }
        return ranked;
    }

    private void replaceFarthest(long id, double distance) {
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && distances[child + 1] > distances[child] ? 1 : 0;
            if (distances[child] <= distance) {
                break;
            }
            move(child, at);
            at = child;
        }
        distances[at] = distance;
        ids[at] = id;
    }

    private void move(int from, int to) {
        distances[to] = distances[from];
        ids[to] = ids[from];
    }
}
