package windsift.opcua;

import java.util.Arrays;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;

/** The unit of an analog value, and the range that it usually keeps to. Clients scale their trends and deadbands by that range. */
record Analog(EUInformation unit, double low, double high) {
    static final Analog SPEED = new Analog(unit("MTS", "m/s", "metre per second"), 0, 50);
    static final Analog GUST = new Analog(SPEED.unit(), 0, 75);
    static final Analog PROBABILITY = new Analog(unit("C62", "1", "one"), 0, 1);
    /** The range of a plant without a capacity starts from this, and is {@link #widenedTo widened}. */
    static final Analog LEAST_POWER = new Analog(unit("KWT", "kW", "kilowatt"), 0, 1);

    /** The same with another upper end. */
    Analog upTo(double value) {
        return new Analog(unit, low, value);
    }

    /** One whose range holds a value too. Its ends are round numbers, so that they seldom change. */
    Analog widenedTo(double value) {
        if (value > high) {
            return new Analog(unit, low, roundedUp(value));
        }
        return value < low ? new Analog(unit, -roundedUp(-value), high) : this;
    }

    Range range() {
        return new Range(low, high);
    }

    private static double roundedUp(double value) {
        double power = Math.pow(10, Math.floor(Math.log10(value)));
        return Arrays.stream(new double[] {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8})
                .map(factor -> factor * power)
                .filter(round -> round >= value)
                .findFirst()
                .orElse(10 * power);
    }

    /** A unit's id is the letters of its UN/CEFACT code as bytes, by Part 8 of OPC UA. */
    private static EUInformation unit(String code, String symbol, String name) {
        return new EUInformation(
                "http://www.opcfoundation.org/UA/units/un/cefact",
                code.chars().reduce(0, (id, letter) -> id << 8 | letter),
                LocalizedText.english(symbol),
                LocalizedText.english(name));
    }
}
