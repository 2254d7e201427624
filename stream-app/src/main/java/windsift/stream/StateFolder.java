package windsift.stream;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.errors.StreamsException;
import org.rocksdb.RocksDBException;

/** The setting {@code state.dir}. Kafka Streams reports trouble with it in terms of its own, so this names it. */
record StateFolder(Path path) {
    /** Creates the folder, and tries to write in it. */
    void requireUsable() {
        try {
            Path trial = Files.createTempFile(Files.createDirectories(path), "trial", "");
            try {
                Files.write(trial, new byte[1]);
            } finally {
                Files.delete(trial);
            }
        } catch (FileAlreadyExistsException e) {
            throw refusal(e.getFile() + " is not a folder");
        } catch (AccessDeniedException e) {
            throw refusal("this user may not write to it");
        } catch (IOException e) {
            throw refusal(
                    e instanceof FileSystemException file && file.getReason() != null
                            ? file.getReason()
                            : e.toString());
        }
    }

    /** Does what opens the folder, and turns a failure that lies with the folder into an error that says so. */
    <T> T opening(Supplier<T> work) {
        try {
            return work.get();
        } catch (StreamsException e) {
            if (!isAtFault(e)) {
                throw e;
            }
            String message = String.valueOf(e.getMessage());
            throw refusal(message.contains("multiple instances") ? "another instance is using it" : message);
        }
    }

    /** Whether a failure of Kafka Streams came from the local disk. */
    static boolean isAtFault(Throwable failure) {
        return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .anyMatch(cause -> cause instanceof RocksDBException
                        || cause instanceof FileSystemException
                        || Arrays.stream(cause.getStackTrace())
                                .anyMatch(frame -> frame.getClassName().endsWith(".StateDirectory")));
    }

    private ConfigException refusal(String why) {
        return new ConfigException(
                "state.dir " + path + " cannot be used: " + why + ". Choose another with --state-dir.");
    }
}
