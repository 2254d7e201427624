package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real process, which is gone when this is closed. */
final class Child implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path log;

    Child(Path folder, Object... command) throws IOException {
        log = Files.createTempFile(folder, "child", ".log");
        var builder = new ProcessBuilder(Run.words(command))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("WINDSIFT_"));
        process = builder.start();
    }

    /** The packaged command. Its temporary files go to the folder, since a killed process leaves them behind. */
    static Child windsift(Path folder, Object... arguments) throws IOException {
        return of(Path.of("target/windsift.jar").toAbsolutePath(), folder, arguments);
    }

    /** The same command as a release built it. */
    static Child released(Release release, Path folder, Object... arguments) throws IOException, InterruptedException {
        return of(release.jar(folder), folder, arguments);
    }

    /** Another main class from the packaged command's libraries. */
    static Child mainClass(Path folder, String name, Object... arguments) throws IOException {
        return java(folder, "-cp", Path.of("target/windsift.jar").toAbsolutePath(), name, Run.words(arguments));
    }

    private static Child of(Path jar, Path folder, Object... arguments) throws IOException {
        return java(folder, "-jar", jar, Run.words(arguments));
    }

    static Child java(Path folder, Object... arguments) throws IOException {
        return new Child(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                Run.words(arguments));
    }

    String output() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Child awaitOutput(String text) {
        await().atMost(PATIENCE).until(() -> !process.isAlive() || output().contains(text));
        assertThat(output()).contains(text);
        return this;
    }

    /** The first group of a pattern in the output, once it is there. */
    String awaitMatch(String pattern) {
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive()
                        || Pattern.compile(pattern).matcher(output()).find());
        Matcher match = Pattern.compile(pattern).matcher(output());
        assertThat(match.find()).as(output()).isTrue();
        return match.group(1);
    }

    Child input(String text) throws IOException {
        try (OutputStream in = process.getOutputStream()) {
            in.write(text.getBytes(UTF_8));
        }
        return this;
    }

    int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(output())
                .isTrue();
        return process.exitValue();
    }

    /** Waits for success, and returns the output. */
    String succeed() throws InterruptedException {
        int exit = awaitExit();
        assertThat(exit).as(output()).isZero();
        return output();
    }

    /** Sends SIGTERM, which windsift treats as it does Ctrl-C. */
    Child terminate() {
        process.destroy();
        return this;
    }

    /** Stops it for a time without ending it, as a paused virtual machine or a long garbage collection does. */
    void freezeFor(Duration time) throws IOException, InterruptedException {
        signal("STOP");
        try {
            Thread.sleep(time.toMillis());
        } finally {
            signal("CONT");
        }
    }

    /** Has the JVM write what each of its threads is doing to the log, and returns where that is. */
    Path dumpThreads() throws IOException, InterruptedException {
        signal("QUIT");
        awaitOutput("JNI global refs");
        return log;
    }

    private void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        List<ProcessHandle> offspring = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        offspring.forEach(ProcessHandle::destroyForcibly);
    }
}
