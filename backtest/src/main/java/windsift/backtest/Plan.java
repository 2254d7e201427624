package windsift.backtest;

import java.util.List;
import java.util.function.LongUnaryOperator;
import windsift.forecast.Settings;

/**
 * What a backtest compares.
 *
 * @param horizons the horizons to report; the others are forecast too
 * @param unscored given the number of measured steps in a series, returns how many of its first forecasts are not
 *     scored
 */
public record Plan(List<String> models, List<Integer> horizons, Protocol protocol, LongUnaryOperator unscored) {
    /** What a forecast may know. */
    public enum Protocol {
        /** Only the readings that had arrived when it was made. */
        LIVE,
        /** The modes of the whole series, as in the papers. */
        PAPER
    }

    /** The warning that every output of the papers' protocol carries. */
    public static final String LOOKS_AHEAD = "paper protocol: looks ahead and cannot be had live";

    /** Only the first model makes schedules, since they rest on the site model, which all share. */
    Settings settingsOf(String model, Settings common) {
        Settings own = common.with("model", model);
        return model.equals(models.get(0)) ? own : own.with("gate", "");
    }

    public boolean looksAhead() {
        return protocol == Protocol.PAPER;
    }
}
