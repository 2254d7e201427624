package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Small files, the commands that read them, and what those must print:
 *
 * <pre>
 * === The promise that it checks
 * --- mast.csv [ENCODING]        starts a file, or writes it anew. A ⇥ stands for a tab
 * $ convert mast.csv --unit kn   a command of {@link Readers}
 * > a line of its output         all lines must be given; an id "mast" and empty last cells are left out
 * ~ a part of its notes
 * ! a part of its refusal
 * </pre>
 *
 * A refusal must be followed by a command that succeeds, and that command may add only flags which the refusal has named.
 */
record Transcript(String title, List<String> lines) {
    private static final Path FOLDER = Path.of("src/test/resources/transcripts");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    static List<Transcript> all() throws IOException {
        List<Transcript> all = new ArrayList<>();
        try (Stream<Path> files = Files.list(FOLDER)) {
            for (Path file : files.sorted().toList()) {
                for (List<String> part : parts(Files.readAllLines(file), "=== ")) {
                    all.add(new Transcript(
                            file.getFileName() + ": " + part.get(0).substring(4), part.subList(1, part.size())));
                }
            }
        }
        return all;
    }

    /** Checks each command in an empty folder, and returns the refusals. */
    List<String> play(Path folder) throws IOException {
        List<String> refusals = new ArrayList<>();
        String unanswered = "";
        for (List<String> part : parts(lines, "--- ", "$ ")) {
            List<String> words = wordsOf(part.get(0));
            List<String> body = part.subList(1, part.size());
            if (part.get(0).startsWith("--- ")) {
                write(folder, words, body);
                continue;
            }
            Run run = Readers.run(folder, words);
            if (!unanswered.isEmpty()) {
                for (String flag :
                        words.stream().filter(it -> it.startsWith("--")).toList()) {
                    assertThat(unanswered).contains(flag);
                }
            }
            check(run, body);
            unanswered = run.exit() == 0 ? "" : part.get(0) + "\n" + run.err();
            if (run.exit() != 0) {
                refusals.add(run.err());
            }
        }
        assertThat(unanswered).as("a refusal without its remedy").isEmpty();
        return refusals;
    }

    private static void write(Path folder, List<String> words, List<String> body) throws IOException {
        Files.writeString(
                folder.resolve(words.get(0)),
                String.join("\n", body).stripTrailing().replace('⇥', '\t') + "\n",
                words.size() > 1 ? Charset.forName(words.get(1)) : UTF_8);
    }

    private static void check(Run run, List<String> body) {
        String said = run.out() + run.err();
        List<String> refusal = marked("! ", body);
        assertThat(run.exit()).as(said).isEqualTo(refusal.isEmpty() ? 0 : 2);
        if (!refusal.isEmpty()) {
            run.refused(2, refusal.toArray(String[]::new));
        }
        assertThat(run.out()
                        .lines()
                        .filter(line -> !line.startsWith("sensor_id,"))
                        .map(line -> line.replaceAll("^mast,|,+$", "")))
                .as(said)
                .containsExactlyElementsOf(marked("> ", body));
        marked("~ ", body).forEach(note -> assertThat(run.err()).contains(note));
    }

    private static List<String> marked(String mark, List<String> body) {
        return body.stream()
                .filter(line -> line.startsWith(mark))
                .map(line -> line.substring(mark.length()))
                .toList();
    }

    private static List<String> wordsOf(String line) {
        return WORD.matcher(line)
                .results()
                .skip(1)
                .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                .toList();
    }

    /** Cuts before each line that has one of the marks. */
    private static List<List<String>> parts(List<String> lines, String... marks) {
        List<List<String>> parts = new ArrayList<>();
        for (String line : lines) {
            if (Stream.of(marks).anyMatch(line::startsWith)) {
                parts.add(new ArrayList<>());
            }
            parts.get(parts.size() - 1).add(line);
        }
        return parts;
    }

    @Override
    public String toString() {
        return title;
    }
}
