package windsift.prior;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Holds the weights that {@code tools/prior} has trained, which are read when they are first needed. */
final class ShippedPrior {
    static final PriorTable TABLE = read("weights.txt");

    private ShippedPrior() {}

    private static PriorTable read(String name) {
        try (InputStream in = requireNonNull(ShippedPrior.class.getResourceAsStream(name), name)) {
            return PriorTable.parse(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
