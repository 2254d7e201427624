package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import windsift.plant.Limit;

/** Makes a limit of a record's fields. Unknown fields are ignored. */
final class LimitParser {
    private static final String MAX = "max_kw";

    private LimitParser() {}

    static Limit parse(String id, JsonNode object) {
        var fields = new Fields(object);
        JsonNode max = fields.named(MAX);
        if (max.isMissingNode()) {
            // A misspelt field must not lift what it was meant to limit.
            throw new BadRecordException("it has no max_kw; send null to lift a limit");
        }
        JsonNode kind = fields.named("kind");
        try {
            return new Limit(
                    id,
                    RunParser.time("issued", fields.named("issued")),
                    RunParser.time("from", fields.named("from")),
                    RunParser.time("to", fields.named("to")),
                    FieldValues.isEmpty(max)
                            ? Limit.LIFTED
                            : FieldValues.number(max).orElseThrow(() -> FieldValues.notANumber(MAX, max)),
                    Limit.Kind.named(
                            kind.isNull() || kind.isMissingNode()
                                    ? ""
                                    : kind.isTextual() ? kind.asText() : kind.toString()));
        } catch (IllegalArgumentException flaw) {
            throw new BadRecordException(String.valueOf(flaw.getMessage()));
        }
    }
}
