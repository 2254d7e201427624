package windsift.history;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lines of text, one at a time. */
interface Lines extends Closeable {
    int MOST_LINES_FOR_TAIL = 2000;

    /** A line and its number, counted from 1. */
    record Line(long number, String text) {}

    /** The next line, or null at the end. */
    @Nullable
    Line next() throws IOException;

    /** The last lines, in place of reading through them all. There are none if they would take long to reach. */
    default List<String> tail() throws IOException {
        List<String> texts = new ArrayList<>();
        for (Line line = next(); line != null; line = next()) {
            if (texts.size() == MOST_LINES_FOR_TAIL) {
                return List.of();
            }
            texts.add(line.text());
        }
        return texts;
    }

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
