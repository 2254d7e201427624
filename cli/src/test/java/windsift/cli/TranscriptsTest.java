package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Made-up files of many shapes are read right, or refused with a remedy that gives the right reading. */
class TranscriptsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("windsift.cli.Transcript#all")
    void holds(Transcript transcript) throws IOException {
        transcript.play(folder);
    }
}
