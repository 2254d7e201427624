package windsift.schedule;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import windsift.step.StepLength;

/**
 * The part of a period that lies in one step.
 *
 * @param share of the period
 */
public record Piece(long step, Instant start, Instant end, double share) {
    public static List<Piece> between(Instant start, Instant end, StepLength length) {
        return LongStream.rangeClosed(length.indexOf(start), length.indexOf(end.minusMillis(1)))
                .mapToObj(step -> {
                    Instant from = Collections.max(List.of(start, length.startOf(step)));
                    Instant until = Collections.min(List.of(end, length.startOf(step + 1)));
                    return new Piece(
                            step,
                            from,
                            until,
                            (double) (until.toEpochMilli() - from.toEpochMilli())
                                    / (end.toEpochMilli() - start.toEpochMilli()));
                })
                .toList();
    }

    /** The mean over some, given each step's value; NaN if any is. */
    public static double meanOver(List<Piece> pieces, LongToDoubleFunction byStep) {
        return pieces.stream()
                .mapToDouble(piece -> piece.share * byStep.applyAsDouble(piece.step))
                .sum();
    }
}
