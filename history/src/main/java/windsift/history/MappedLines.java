package windsift.history;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The lines of a source, each rewritten. They keep their numbers, and an empty one is no row. */
record MappedLines(Lines source, UnaryOperator<String> rewrite) implements Lines {
    @Override
    public @Nullable Line next() throws IOException {
        Line line = source.next();
        return line == null ? null : new Line(line.number(), rewrite.apply(line.text()));
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
