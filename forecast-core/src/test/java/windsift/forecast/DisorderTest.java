package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.fixtures.Winds;
import windsift.step.Reading;

/** Whatever order and pace readings come in, each step is forecast at most once, and a restore changes nothing. */
class DisorderTest {
    private static final int[] CADENCE_SECONDS = {10, 60, 300, 600, 600, 1800};

    /** Random spells of live readings, outages with backlogs, wrong clocks, history and silence. */
    private static final class Script {
        final List<Consumer<Mast>> events = new ArrayList<>();
        private final Random random;
        private final boolean statesPeriod;
        private int cadence;
        private long now;

        Script(long seed) {
            random = new Random(seed);
            statesPeriod = random.nextInt(3) == 0;
            for (int spell = 0; spell < 25; spell++) {
                cadence = spell == 0 || random.nextInt(8) == 0
                        ? CADENCE_SECONDS[random.nextInt(CADENCE_SECONDS.length)]
                        : cadence;
                int count = 1 + random.nextInt(40);
                switch (random.nextInt(8)) {
                    case 0 -> IntStream.range(0, count).forEach(i -> send(now += 1 + random.nextInt(500)));
                    case 1, 2 -> outage(count);
                    case 3 -> wrongClock(count % 4, 600L * (random.nextInt(100) - 50));
                    case 4 -> history(count * 3);
                    case 5 -> events.add(Mast::fallSilent);
                    default -> IntStream.range(0, count).forEach(i -> send((now += cadence) + random.nextInt(9) - 4));
                }
            }
        }

        private void outage(int missed) {
            List<Long> backlog =
                    LongStream.range(0, missed).mapToObj(i -> now += cadence).collect(Collectors.toList());
            now += random.nextBoolean() ? 0 : random.nextInt(6000);
            List.<Runnable>of(() -> {}, () -> Collections.reverse(backlog), () -> Collections.shuffle(backlog, random))
                    .get(random.nextInt(3))
                    .run();
            send(now += cadence);
            for (long second : backlog) {
                send(second);
                if (random.nextInt(6) == 0) {
                    send(now += cadence);
                }
            }
        }

        private void wrongClock(int count, long seconds) {
            IntStream.range(0, count).forEach(i -> send((now += cadence) + seconds));
        }

        private void history(int count) {
            long first = now - (long) cadence * (count + random.nextInt(30));
            List<Reading> readings = IntStream.range(0, count)
                    .mapToObj(i -> reading(first + (long) cadence * i).withInferredPeriod())
                    .toList();
            events.add(mast -> mast.teach(readings));
        }

        private void send(long second) {
            Reading reading = reading(second);
            Instant arrival = Winds.START.plusSeconds(now + cadence);
            events.addAll(Collections.nCopies(random.nextInt(12) == 0 ? 2 : 1, mast -> mast.send(reading, arrival)));
        }

        private Reading reading(long second) {
            double[] faults = {65.535, Double.NaN, 999};
            double speed = random.nextInt(25) == 0 ? faults[random.nextInt(3)] : 5 + 4 * random.nextDouble();
            return new Reading(Winds.START.plusSeconds(second), speed, random.nextInt(360), statesPeriod ? cadence : 0);
        }
    }

    /** The last one leaves a dozen ranges of steps published under wrong clocks. */
    static LongStream seeds() {
        return LongStream.concat(LongStream.range(0, Integer.getInteger("disorderSeeds", 150)), LongStream.of(1317));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noStepIsForecastTwiceOrFromASpikeAndARestoreChangesNothing(long seed) {
        Settings settings =
                Winds.small("persistence").with("horizon", "1").with("reading.stamp", seed % 5 == 0 ? "end" : "start");
        var unbroken = new Mast(settings);
        var restored = new Mast(settings);
        var random = new Random(seed);
        for (Consumer<Mast> event : new Script(seed).events) {
            event.accept(unbroken);
            event.accept(restored);
            assertThat(restored.forecaster.patience()).isEqualTo(unbroken.forecaster.patience());
            if (random.nextInt(10) == 0) {
                restored.restore();
            }
        }
        assertThat(unbroken.flush().forecasts)
                .isNotEmpty()
                .extracting(Forecast::cutoff)
                .doesNotHaveDuplicates();
        assertThat(unbroken.speeds()).allMatch(speed -> speed >= 5 && speed <= 9);
        assertThat(restored.flush().forecasts).isEqualTo(unbroken.forecasts);
    }
}
