package windsift.alert;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import windsift.step.Unit;
import windsift.targets.Target;

/**
 * A rule's value.
 *
 * @param number in m/s or kW, unless it is a share
 * @param isShare whether it is a share of capacity, from 0 to 1
 */
public record Amount(double number, boolean isShare) {
    private static final Pattern FORM = Pattern.compile("(-?\\d*[.,]?\\d+(?:[eE][-+]?\\d\\d?)?)\\s*(.*)");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
    private static final Map<String, Double> KILOWATTS = Map.of("", 1.0, "w", 1e-3, "kw", 1.0, "mw", 1e3, "gw", 1e6);

    /** Reads {@code 15}, {@code 30 knots}, {@code 2.5 MW} or {@code 20%}. */
    static Amount parse(String text, Target target) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("its value '" + text + "' is no number");
        }
        if (THOUSANDS.matcher(form.group(1)).matches()) {
            throw new IllegalArgumentException(
                    "the comma in its value '" + text + "' may or may not mark thousands. Write it without");
        }
        double number = Double.parseDouble(form.group(1).replace(',', '.'));
        String unit = form.group(2).toLowerCase(Locale.ROOT);
        if (target == Target.POWER && unit.equals("%")) {
            return new Amount(number / 100, true);
        }
        Optional<Double> converted = target == Target.POWER
                ? Optional.ofNullable(KILOWATTS.get(unit)).map(factor -> factor * number)
                : unit.isEmpty() ? Optional.of(number) : Unit.named(unit).map(it -> it.toMetresPerSecond(number));
        return new Amount(
                converted.orElseThrow(
                        () -> new IllegalArgumentException("its unit '" + form.group(2) + "' is unknown. Use "
                                + (target == Target.POWER ? "kW, MW or % of capacity" : "m/s, km/h, knots or mph"))),
                false);
    }

    /** In m/s or kW; NaN if it is a share of an unknown capacity. */
    public double of(double capacityKw) {
        return isShare ? number * capacityKw : number;
    }
}
