package windsift.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.TreeMap;

/**
 * Writes a CSV of forecasts or schedules sorted by id, whatever order the rows arrive in. They wait in temporary files until {@link #finish}, so a run
 * that fails leaves an earlier file as it was.
 */
public final class ForecastFile implements AutoCloseable {
    private static final int BUFFERED_CHARS = 64 * 1024;

    private record SensorRows(Path file, StringBuilder buffer) {}

    private final Path target;
    private final String header;
    private final Scratch scratch;
    private final Map<String, SensorRows> bySensor = new TreeMap<>();

    public ForecastFile(Path target, String header) throws IOException {
        this.target = target;
        this.header = header;
        scratch = new Scratch();
    }

    /** Adds rows. Different sensors may be added from different threads. */
    public void add(String id, String text) {
        SensorRows rows = rowsOf(id);
        if (rows.buffer().append(text).length() > BUFFERED_CHARS) {
            try {
                Files.writeString(rows.file(), rows.buffer(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            rows.buffer().setLength(0);
        }
    }

    public synchronized void finish() throws IOException {
        try (OutputStream out = Files.newOutputStream(target)) {
            out.write(header.getBytes(UTF_8));
            for (SensorRows rows : bySensor.values()) {
                if (Files.exists(rows.file())) {
                    Files.copy(rows.file(), out);
                }
                out.write(rows.buffer().toString().getBytes(UTF_8));
            }
        }
    }

    @Override
    public void close() throws IOException {
        scratch.close();
    }

    private synchronized SensorRows rowsOf(String sensorId) {
        return bySensor.computeIfAbsent(
                sensorId, id -> new SensorRows(scratch.resolve("part" + bySensor.size()), new StringBuilder()));
    }
}
