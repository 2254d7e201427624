package windsift.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** A commit that counts as released, or this build for the format that none has yet. */
enum Release {
    FORMAT_1("324f7bb"),
    FORMAT_2("40b13b1"),
    FORMAT_3("");

    private final String commit;

    Release(String commit) {
        this.commit = commit;
    }

    /** Its command, which is built on first use. The test is skipped in a clone that lacks the commit. */
    Path jar(Path folder) throws IOException, InterruptedException {
        if (commit.isEmpty()) {
            return Path.of("target/windsift.jar").toAbsolutePath();
        }
        Path root = Path.of("..").toAbsolutePath().normalize();
        try (var git = new Child(folder, "git", "-C", root, "cat-file", "-e", commit)) {
            assumeTrue(git.awaitExit() == 0, "The commit " + commit + " is not in this clone's history");
        }
        try (var build = new Child(folder, root.resolve("tools/released"), commit)) {
            build.succeed();
        }
        return root.resolve("target/released-" + commit + "/cli/target/windsift.jar");
    }

    /** The folders of a broker and a forecaster as it left them, with the files that it was fed from. */
    Path installation() {
        return Path.of(
                "src/test/resources/installations",
                name().toLowerCase(Locale.ROOT).replace('_', '-') + ".zip");
    }
}
