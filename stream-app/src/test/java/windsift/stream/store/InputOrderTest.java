package windsift.stream.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import windsift.step.Reading;
import windsift.wire.Purpose;

class InputOrderTest {
    private static DecodedReading in(int partition) {
        var original = new OriginalRecord(null, null, null, "readings", partition, 0, OriginalRecord.WHOLE, 0, false);
        return new DecodedReading(Reading.of(Instant.EPOCH, 5), original, true, Purpose.LIVE, Set.of());
    }

    @Test
    void aSensorThatHasChangedItsPartitionIsTrustedAgainOnceItStaysAndTheWatermarkHasPassedTheChange() {
        InputOrder order = InputOrder.UNSEEN.after(in(0), 100);
        assertThat(order.isCertain(Long.MIN_VALUE)).isTrue();
        for (int reading = 0; reading < 9; reading++) {
            assertThat(order.isCertain(1000)).isEqualTo(reading == 0);
            order = order.after(in(1), 200 + reading);
        }
        assertThat(List.of(order.isCertain(200), order.isCertain(201))).containsExactly(false, true);
    }

    @Test
    void aSensorThatFormat1KnewInSeveralPartitionsStartsInDoubt() {
        assertThat(new InputOrder(-2, 0, Long.MIN_VALUE).after(in(0), 100).isCertain(1000))
                .isFalse();
    }
}
