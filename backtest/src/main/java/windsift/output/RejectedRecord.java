package windsift.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import windsift.wire.Csv;

/** A record of the rejected topic, as one line of text in any of three formats. */
public final class RejectedRecord {
    public static final String CSV_HEADER = "reason,partition,offset,detail,value\n";

    private static final int LONGEST_VALUE_IN_TABLE = 200;

    private final Map<String, String> fields = new LinkedHashMap<>();
    private final String value;

    /** From the record's value, and a way to look up the text of its headers. A binary value is shown in Base64. */
    public RejectedRecord(UnaryOperator<String> header, byte[] bytes) {
        for (String name : List.of("reason", "partition", "offset", "detail")) {
            fields.put(name, header.apply("windsift." + name));
        }
        String text = new String(bytes, UTF_8);
        boolean binary = text.chars().anyMatch(c -> c == 0xFFFD || (c < ' ' && !Character.isWhitespace(c)));
        value = binary ? "base64:" + Base64.getEncoder().encodeToString(bytes) : text;
        fields.put("value", value);
    }

    public String json() {
        return new ObjectMapper().valueToTree(fields) + "\n";
    }

    public String csv() {
        return fields.values().stream().map(Csv::text).collect(Collectors.joining(",", "", "\n"));
    }

    /** For a terminal, with a long value cut short. */
    public String tableRow() {
        String place = fields.get("partition") + ":" + fields.get("offset");
        String shown = value.substring(0, Math.min(value.length(), LONGEST_VALUE_IN_TABLE));
        return ForecastTable.printable(
                        fields.get("reason") + " at " + place + ", " + fields.get("detail") + ": " + shown)
                + "\n";
    }
}
