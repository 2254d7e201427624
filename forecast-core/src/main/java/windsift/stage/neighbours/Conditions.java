package windsift.stage.neighbours;

import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.stage.link.GustAndPower;

/**
 * What a farm's member tells its neighbours of one step. For a meter, the speeds are powers.
 *
 * @param usual its long-term mean speed
 * @param trend by how much the speed is above its mean of the last 3 steps
 * @param longTrend the same over 12 steps
 * @param sin of the direction; like the cosine, it is 0 without a vane
 * @param turn how far the wind has lately veered, as a speed across it
 * @param gustiness by how much the gust was stronger than is usual at that speed
 * @param surplus the same for the power
 */
public record Conditions(
        float speed,
        float usual,
        float trend,
        float longTrend,
        float sin,
        float cos,
        float turn,
        float gustiness,
        float surplus) {
    public static Conditions of(Trends trends, GustAndPower targets) {
        return new Conditions(
                (float) trends.value(),
                (float) trends.usual(),
                (float) (trends.value() - trends.mean(Span.S3)),
                (float) (trends.value() - trends.mean(Span.S12)),
                (float) trends.directionSin(),
                (float) trends.directionCos(),
                (float) trends.turn(Span.S3),
                (float) targets.gustDeparture(),
                (float) targets.powerDeparture());
    }
}
