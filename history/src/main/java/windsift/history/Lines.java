package windsift.history;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lines of text, one at a time. */
interface Lines extends Closeable {
    /** A line and its number, counted from 1. */
    record Line(long number, String text) {}

    /** The next line, or null at the end. */
    @Nullable
    Line next() throws IOException;

    /** A sentence for the user on what had to be assumed to get the lines. */
    default Optional<String> remark() {
        return Optional.empty();
    }

    /** Something that can be read as lines, more than once. */
    @FunctionalInterface
    interface Opener {
        Lines open() throws IOException;
    }
}
