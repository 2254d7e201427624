package windsift.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.Schema;
import windsift.state.StateException;
import windsift.wire.SchemaText;

/** The embedded registry's schemas and subjects, kept in one JSON file that is replaced whole. */
final class SchemaStore {
    /** The key of the default compatibility level, which applies to every subject without its own. */
    static final String GLOBAL = "";

    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * What the file holds. A schema's id is its place in the list, counted from 1, and each subject maps to the ids of
     * its versions.
     */
    record Content(
            int format, List<String> schemas, Map<String, List<Integer>> subjects, Map<String, Compatibility> levels) {}

    record Version(String subject, int version, int id, String guid, String schemaType, String schema) {}

    private final Path file;
    private Content content;

    SchemaStore(Path file) throws IOException {
        this.file = file;
        content = new Content(FORMAT, List.of(), Map.of(), Map.of(GLOBAL, Compatibility.BACKWARD));
        if (Files.exists(file)) {
            JsonNode stored = JSON.readTree(file.toFile());
            if (stored.path("format").asInt() > FORMAT) {
                throw new StateException(
                        file + " was written by a newer release. Run that one, or choose another --data-dir.");
            }
            content = JSON.treeToValue(stored, Content.class);
        }
    }

    synchronized Version register(String subject, String text) throws IOException {
        Optional<Version> known = find(subject, text);
        if (known.isPresent()) {
            return known.get();
        }
        List<String> objections = objections(subject, text);
        if (!objections.isEmpty()) {
            throw new RegistryError(
                    RegistryError.INCOMPATIBLE,
                    "The schema is incompatible with an earlier one of subject " + subject + ": " + objections);
        }
        String schema = parse(text).toString();
        List<String> schemas = new ArrayList<>(content.schemas());
        if (!schemas.contains(schema)) {
            schemas.add(schema);
        }
        List<Integer> ids = new ArrayList<>(content.subjects().getOrDefault(subject, List.of()));
        ids.add(schemas.indexOf(schema) + 1);
        save(new Content(FORMAT, schemas, copyWith(content.subjects(), subject, ids), content.levels()));
        return versions(subject).get(ids.size() - 1);
    }

    synchronized Optional<Version> find(String subject, String text) {
        String schema = parse(text).toString();
        return versionsOrNone(subject).stream()
                .filter(version -> version.schema().equals(schema))
                .findFirst();
    }

    synchronized List<String> objections(String subject, String text) {
        List<Schema> earlier = versionsOrNone(subject).stream()
                .map(version -> parse(version.schema()))
                .toList();
        return level(subject).or(() -> level(GLOBAL)).orElseThrow().objectionsTo(parse(text), earlier);
    }

    synchronized List<String> subjects() {
        return content.subjects().keySet().stream().sorted().toList();
    }

    synchronized List<Version> versions(String subject) {
        if (!content.subjects().containsKey(subject)) {
            throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found.");
        }
        return versionsOrNone(subject);
    }

    /** Every version of every subject. */
    synchronized List<Version> all() {
        return subjects().stream()
                .flatMap(subject -> versions(subject).stream())
                .toList();
    }

    synchronized Optional<Compatibility> level(String subject) {
        return Optional.ofNullable(content.levels().get(subject));
    }

    synchronized void setLevel(String subject, Compatibility level) throws IOException {
        save(new Content(FORMAT, content.schemas(), content.subjects(), copyWith(content.levels(), subject, level)));
    }

    private List<Version> versionsOrNone(String subject) {
        List<Version> versions = new ArrayList<>();
        for (int id : content.subjects().getOrDefault(subject, List.of())) {
            String schema = content.schemas().get(id - 1);
            String guid = UUID.nameUUIDFromBytes(schema.getBytes(UTF_8)).toString();
            versions.add(new Version(subject, versions.size() + 1, id, guid, "AVRO", schema));
        }
        return versions;
    }

    /**
     * Forces the change to disk before the client is answered. If the registry forgot an id that it had given out, the
     * records written with that id could never be read.
     */
    private void save(Content next) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.write(draft, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(next));
        try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        content = next;
    }

    private static <V> Map<String, V> copyWith(Map<String, V> map, String key, V value) {
        var changed = new TreeMap<>(map);
        changed.put(key, value);
        return changed;
    }

    private static Schema parse(String text) {
        try {
            return SchemaText.parse(text);
        } catch (RuntimeException e) {
            // Avro reports an undefined name with a NullPointerException.
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
        }
    }
}
