package windsift.wire;

import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Reads a writer's schema. */
public final class SchemaText {
    private SchemaText() {}

    /**
     * Parses as leniently as Confluent's registry, which lets through a default that does not fit its type, and a name that Avro
     * would refuse. Neither matters for reading the bytes.
     */
    public static Schema parse(String text) {
        return new Schema.Parser(NameValidator.NO_VALIDATION)
                .setValidateDefaults(false)
                .parse(text);
    }
}
