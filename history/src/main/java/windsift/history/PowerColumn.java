package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A column of mean power, and how to read it. */
record PowerColumn(Column column, PowerUnit unit, Thousands thousands) {
    /** Numbers that loggers write for "missing". A positive one, such as 999, may be a true power. */
    private static final Pattern MISSING_NUMBER = Pattern.compile("-[679]?999+([.,]9*0*)?");

    private static final Pattern WITH_UNIT = Pattern.compile("(?<number>.*\\d) ?(?<unit>\\p{L}{1,9})");
    /** As in "Power in MW", and unlike "Rated power: 2 MW". */
    private static final Pattern DECLARED =
            Pattern.compile("(?:power|output|units?)[\\p{L} ]*?(?:\\b(?:in|en|em) |[(\\[:=,;\\t])\\W*(?<unit>\\p{L}+)");

    private static final Pattern OF_NAMEPLATE = Pattern.compile("rated|nominal|nenn|capacity|install");
    private static final Pattern SHARE = Pattern.compile("(?i)%|\\bp\\.?u\\b|percent|normali[sz]ed");

    /** The unit is the one that a cell gives, or else the heading, or else the text around the table, or else kW. */
    static PowerColumn of(Column column, List<List<String>> rows, Dialect dialect, Stream<List<String>> statements) {
        String heading = column.name() + " " + column.details();
        if (PowerUnit.isEnergyIn(heading)) {
            throw new HistoryException(
                    column + " is an energy and not a power. Choose a column of mean power with --power-column.");
        }
        PowerUnit unit = PowerUnit.mentionedIn(heading).orElseGet(() -> {
            if (SHARE.matcher(heading).find()) {
                throw new HistoryException(
                        column + " is a share and not a power. Convert it to kW, and head it power_kw.");
            }
            return statements
                    .flatMap(Preamble::inEnglish)
                    .filter(line -> !OF_NAMEPLATE.matcher(line).find())
                    .flatMap(line -> DECLARED.matcher(line).results())
                    .flatMap(
                            phrase -> PowerUnit.mentionedIn(phrase.group(1))
                                    .filter(found -> !PowerUnit.isEnergyIn(phrase.group(1)))
                                    .stream())
                    .findFirst()
                    .orElse(PowerUnit.KW);
        });
        return new PowerColumn(column, unit, Thousands.of(column, rows, dialect));
    }

    static PowerColumn of(Column column, TableLayout layout) {
        return of(column, layout.rows(), layout.dialect(), layout.statements());
    }

    /** NaN if the cell means "missing". */
    double kilowattsIn(List<String> row) throws BrokenRow {
        String cell = column.cellIn(row);
        double value = thousands.numberIn(cell);
        if (Double.isFinite(value)) {
            return value < 0 && MISSING_NUMBER.matcher(cell).matches() ? Double.NaN : unit.toKilowatts(value);
        }
        if (Cells.isMissing(cell)) {
            return Double.NaN;
        }
        Matcher parts = WITH_UNIT.matcher(cell);
        return (parts.matches() && !PowerUnit.isEnergyIn(cell)
                        ? PowerUnit.mentionedIn(parts.group("unit"))
                        : Optional.<PowerUnit>empty())
                .map(own -> own.toKilowatts(thousands.numberIn(parts.group("number"))))
                .filter(Double::isFinite)
                .orElseThrow(() -> new BrokenRow("the power '" + Cells.shortened(cell) + "' is not a number"));
    }
}
