package windsift.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import windsift.history.ReadOptions.DateOrder;

class PlainTimeTest {
    @Test
    void theOrderSaysWhichOfTheFirstTwoNumbersIsTheDay() {
        assertThat(PlainTime.parseOrNull("01.03.2024 00:10", DateOrder.DMY).local())
                .isEqualTo(LocalDateTime.of(2024, 3, 1, 0, 10));
        assertThat(PlainTime.parseOrNull("1/3/2024 0:10:30", DateOrder.MDY).local())
                .isEqualTo(LocalDateTime.of(2024, 1, 3, 0, 10, 30));
    }

    @Test
    void readsAndRefusesAsTheGeneralPatternDoes() {
        var random = new Random(1);
        int readable = 0;
        for (int i = 0; i < 5_000; i++) {
            String text = randomTime(random);
            for (DateOrder order : DateOrder.values()) {
                // Only the general pattern takes a weekday, and it ignores it.
                Optional<ParsedTime> general = read("Mon " + text, order);
                assertThat(read(text, order)).as("%s as %s", text, order).isEqualTo(general);
                readable += general.isPresent() ? 1 : 0;
            }
        }
        assertThat(readable).isBetween(3_000, 12_000);
    }

    /** Each part may be a little out of its range, or lack its leading zero. */
    private static String randomTime(Random random) {
        String date = random.nextBoolean() ? "%1$04d-%2$02d-%3$02d" : "%3$02d-%2$02d-%1$04d";
        String shape = date.replace('-', "-./".charAt(random.nextInt(3)))
                + " T".charAt(random.nextInt(2))
                + "%4$02d:%5$02d"
                + (random.nextBoolean() ? ":%6$02d" : "")
                + (random.nextBoolean() ? "Z" : "");
        for (int part = 2; part <= 6; part++) {
            shape = random.nextInt(4) == 0 ? shape.replace(part + "$02d", part + "$d") : shape;
        }
        return String.format(
                Locale.ROOT,
                shape,
                random.nextInt(1650, 2250),
                random.nextInt(14),
                random.nextInt(33),
                random.nextInt(26),
                random.nextInt(62),
                random.nextInt(62));
    }

    private static Optional<ParsedTime> read(String text, DateOrder order) {
        try {
            return Optional.of(ParsedTime.parse(text, order));
        } catch (BrokenRow e) {
            return Optional.empty();
        }
    }
}
