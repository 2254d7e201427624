package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.history.LimitTable;
import windsift.history.ReadOptions;
import windsift.plant.Limit;

/** No refusal of a file is without a test of its remedy. Most are in the {@link Transcript}s, and those that text cannot cause are here. */
class RemediesTest {
    private static final Path READER = Path.of("../history/src/main/java/windsift/history");
    private static final Pattern REFUSAL =
            Pattern.compile("(?:new HistoryException|\\.noWindData|\\.fault)\\((?:\"(?:\\\\.|[^\"])*+\"|[^;\"])*+");
    private static final Pattern TEXT = Pattern.compile("\"((?:\\\\.|[^\"])*+)\"");
    /** What takes gigabytes, or a user who is not root. */
    private static final Pattern OUT_OF_REACH = Pattern.compile(" [GM]B|may not be read|: cannot be read\\.");

    private static final String GOOD = "time,wind_speed\n2024-03-01T00:00Z,5\n";

    @TempDir
    Path folder;

    private final List<String> refusals = new ArrayList<>();

    @Test
    void everyRefusalInTheReaderHasItsRemedyRun() throws IOException {
        for (Transcript transcript : Transcript.all()) {
            refusals.addAll(transcript.play(Files.createTempDirectory(folder, "case")));
        }
        whatIsNoTable();
        whatIsTooLarge();
        whatIsNoLimit();
        List<String> messages = messagesInTheSource();
        assertThat(messages).hasSizeGreaterThan(60);
        assertThat(messages)
                .filteredOn(message -> refusals.stream().noneMatch(said -> said.contains(message)))
                .isEmpty();
    }

    private void whatIsNoLimit() throws IOException {
        String limit = "sensor_id,issued,from,to,max_kw\nmast,2024-03-01T00:00Z,2024-03-02T00:00Z,2024-03-03T00:00Z,";
        Path broken = write(limit + "#REF!");
        refusals.add(catchThrowable(() -> LimitTable.read(broken, ReadOptions.NONE, note -> {}))
                .getMessage());
        Path timeless = write(limit.replace("2024-03-02T00:00Z", "soon") + "500");
        refusals.add(catchThrowable(() -> LimitTable.read(timeless, ReadOptions.NONE, note -> {}))
                .getMessage());
        assertThat(LimitTable.read(write(limit), ReadOptions.NONE, note -> {}))
                .extracting(Limit::maxKw)
                .containsExactly(Limit.LIFTED);
    }

    private void whatIsNoTable() throws IOException {
        byte[] parquet = Files.readAllBytes(Path.of("src/test/resources/parquet/snappy.parquet"));
        refused("no such file", folder.resolve("absent.csv"));
        refused("/*.csv", folder);
        refused("is empty", write(""));
        refused("Export it", write("\0\1\2\3\4\5\6\7".repeat(9) + "logger"));
        refused(
                "Save it as xlsx or CSV",
                Files.write(folder.resolve("old.xls"), new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0}));
        refused("cut short", Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(parquet, parquet.length - 20)));
        refused("Save it with snappy", Path.of("src/test/resources/parquet/brotli.parquet"));
        refused("holds no wind data", zip(2, "notes"));
        readsFive(write(GOOD));
        readsFive(zip(2, GOOD), "--sensor", "mast");
    }

    private void whatIsTooLarge() throws IOException {
        Path changes = write(IntStream.rangeClosed(1900, 2000)
                .mapToObj(year -> "north,a," + year + "-01-01T00:00Z\n")
                .collect(Collectors.joining("", "farm_id,sensor_id,from\n", "")));
        refusals.add(Run.of("backtest", write(GOOD), "--farms", changes).err());
        refused("files in an archive", zip(10_001, ""));
        refused("characters", write("a".repeat((1 << 20) + 1)));
        refused("columns", write("a,".repeat(5001) + "\n1,2\n"));
        refusals.add(Readers.run(
                        folder,
                        List.of(
                                "curve",
                                write("speed,power\n" + "\n".repeat(1_000_000) + "3,0\n")
                                        .toString()))
                .err());

        Path numbered = write("sensor_id,issued,valid,wind_speed\n"
                + IntStream.rangeClosed(0, 100_000)
                        .mapToObj(id -> id + ",2024-03-01T00:00Z,2024-03-01T01:00Z,5\n")
                        .collect(Collectors.joining()));
        refused("--sensor-column none", numbered);
        readsFive(numbered, "--sensor-column", "none");
        Run runs = Readers.run(folder, List.of("runs", "mast", "--weather", numbered.toString()));
        runs.refused(2, "--weather-sensor-column none");
        refusals.add(runs.err());
        assertThat(Readers.run(
                                folder,
                                List.of(
                                        "runs",
                                        "mast",
                                        "--weather",
                                        numbered.toString(),
                                        "--weather-sensor-column",
                                        "none",
                                        "--weather-delay",
                                        "0h"))
                        .ok()
                        .out())
                .endsWith("T01:00:00Z,5,\n");
    }

    /** The longest piece of fixed text in each. */
    private static List<String> messagesInTheSource() throws IOException {
        List<String> messages = new ArrayList<>();
        try (Stream<Path> files = Files.list(READER)) {
            for (Path file : files.toList()) {
                REFUSAL.matcher(Files.readString(file))
                        .results()
                        .map(MatchResult::group)
                        .filter(refusal -> !OUT_OF_REACH.matcher(refusal).find())
                        .flatMap(refusal -> TEXT
                                .matcher(refusal)
                                .results()
                                .flatMap(text -> Stream.of(text.group(1).split("%,?[ds]", -1)))
                                .max(Comparator.comparingInt(String::length))
                                .stream())
                        .forEach(messages::add);
            }
        }
        return messages;
    }

    private void refused(String part, Path file) {
        Run run = Run.of("convert", file);
        run.refused(2, part);
        refusals.add(run.err());
    }

    private static void readsFive(Path file, String... flags) {
        assertThat(Run.of("convert", file, List.of(flags)).ok().out().lines().skip(1))
                .singleElement()
                .asString()
                .endsWith(":00Z,5,");
    }

    private Path write(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "mast", ".csv"), text);
    }

    private Path zip(int members, String text) throws IOException {
        Path file = Files.createTempFile(folder, "mast", ".zip");
        try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int i = 0; i < members; i++) {
                zip.putNextEntry(new ZipEntry(i + ".csv"));
                zip.write(text.getBytes(UTF_8));
            }
        }
        return file;
    }
}
