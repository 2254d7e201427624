package windsift.stage.neighbours;

import windsift.model.Trends;
import windsift.model.Trends.Span;

/**
 * What a farm's member tells its neighbours of one step.
 *
 * @param value its speed, or a meter's power
 * @param usual the long-term mean of that
 * @param trend by how much the value is above its mean of the last 3 steps
 * @param longTrend the same over 12 steps
 * @param sin of the direction; like the cosine, it is 0 without a vane
 * @param turn how far the wind has lately veered, as a speed across it
 * @param gustiness by how much the gust was stronger than is usual at that speed
 * @param surplus the same for the power
 */
public record Conditions(
        float value,
        float usual,
        float trend,
        float longTrend,
        float sin,
        float cos,
        float turn,
        float gustiness,
        float surplus) {
    /** With the departures of a turbine's gust and power from their links. */
    public static Conditions of(Trends trends, double gustiness, double surplus) {
        return new Conditions(
                (float) trends.value(),
                (float) trends.usual(),
                (float) (trends.value() - trends.mean(Span.S3)),
                (float) (trends.value() - trends.mean(Span.S12)),
                (float) trends.directionSin(),
                (float) trends.directionCos(),
                (float) trends.turn(Span.S3),
                (float) gustiness,
                (float) surplus);
    }
}
