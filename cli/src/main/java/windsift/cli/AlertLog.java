package windsift.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import windsift.cluster.Cluster;
import windsift.output.AlertJoin;

/** The file of {@code run --alerts-out}, which grows by each row once its window is over. */
final class AlertLog implements AutoCloseable {
    private final Writer file;
    private final AlertFeed feed;

    AlertLog(Path path, Cluster cluster) throws IOException {
        file = Files.newBufferedWriter(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        file.write(Files.size(path) == 0 ? AlertJoin.HEADER : "");
        feed = new AlertFeed(cluster, false, this::write);
    }

    void read() throws IOException {
        feed.read();
        file.flush();
    }

    @Override
    public void close() throws IOException {
        try (file;
                feed) {
            feed.finish();
        }
    }

    private void write(AlertJoin.Row row) {
        try {
            file.write(row.csv());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
