package windsift.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import windsift.alert.Rule;
import windsift.alert.Rules;

/** The alert rules that an application's instances share, and the horizon that those must fit. They travel with its {@link FarmsLog farms}. */
public final class SharedRules {
    /** Its records' keys start with this. Compaction keeps the last of each kind. */
    static final String KEY = "alerts";

    private static final String AT_START = "start";
    private static final String LATER = "later";
    private static final String HORIZON = "horizon";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final BiConsumer<String, String> writer;
    private volatile Rules rules = Rules.NONE;
    private Rules ofLastStart = Rules.NONE;
    private int horizon;

    /** The writer is given a key and a value, and returns once they have been {@link #apply applied}. */
    SharedRules(BiConsumer<String, String> writer) {
        this.writer = writer;
    }

    public Rules rules() {
        return rules;
    }

    /** That of the instance which was started last; empty if none has said. */
    public OptionalInt horizon() {
        return horizon == 0 ? OptionalInt.empty() : OptionalInt.of(horizon);
    }

    /** Takes what an instance is started with. A restart with the same file as before, or with none, must not undo later changes. */
    public void startWith(Optional<Rules> given, int ownHorizon) {
        if (ownHorizon != horizon) {
            writer.accept(KEY + " " + HORIZON, String.valueOf(ownHorizon));
        }
        given.filter(it -> !it.equals(ofLastStart)).ifPresent(it -> write(AT_START, it));
    }

    /** Replaces the rules of all instances. */
    public void change(Rules next) {
        write(LATER, next);
    }

    void apply(String kind, String text) throws JsonProcessingException {
        if (kind.equals(HORIZON)) {
            horizon = Integer.parseInt(text);
        } else {
            rules = new Rules(Stream.of(JSON.readValue(text, String[][].class))
                    .map(cells -> Rule.parse(List.of(cells)))
                    .toList());
            ofLastStart = kind.equals(AT_START) ? rules : ofLastStart;
        }
    }

    private void write(String kind, Rules next) {
        writer.accept(
                KEY + " " + kind,
                JSON.valueToTree(next.all().stream().map(Rule::cells).toList()).toString());
    }
}
