package windsift.weather;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import windsift.state.Out;

class RunCodecTest {
    private static final Instant ISSUED = Instant.parse("2024-03-01T04:30:00.250Z");

    @Test
    void anyFloatsAtAnyTimesComeBackAsTheyWere() {
        var random = new Random(1);
        var run = new Run(
                Source.of("icon", 120),
                ISSUED,
                IntStream.range(0, 500)
                        .mapToObj(i -> new Run.Value(
                                ISSUED.plusSeconds(3600L * (i - 6) + random.nextInt(3) * 900L),
                                i % 2 == 0 ? 30 * random.nextFloat() : (float) (random.nextInt(3000) / 100.0),
                                i % 7 == 0 ? Double.NaN : i % 3 == 0 ? 360 * random.nextFloat() : random.nextInt(361)))
                        .toList());

        assertThat(RunCodec.rounded(run)).isEqualTo(run);
    }

    @Test
    void aServicesHourlyValuesTakeFiveBytesEach() {
        var run = new Run(
                ISSUED,
                IntStream.range(0, 100)
                        .mapToObj(hour -> new Run.Value(ISSUED.plusSeconds(3600L * hour), hour * 0.27, hour * 3.6))
                        .toList());

        assertThat(RunCodec.write(run, new Out()).toBytes()).hasSizeLessThan(530);
    }
}
