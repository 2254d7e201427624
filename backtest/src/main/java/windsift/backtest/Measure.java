package windsift.backtest;

import java.util.List;
import windsift.score.Scores;

/** The measures that a backtest reports, in their order. */
enum Measure {
    RMSE("RMSE", 3),
    MAE("MAE", 3),
    MAPE("MAPE", 1),
    SMAPE("sMAPE", 1),
    MASE("MASE", 3),
    BIAS("bias", 3),
    SKILL("skill", 1),
    PINBALL("pinball", 3),
    COVERAGE("coverage", 1);

    private static final String LEGEND =
            "RMSE, MAE, bias (forecast less outcome) and pinball loss are in m/s. MAPE leaves out calms under "
                    + Scores.CALM
                    + " m/s.\nsMAPE is 2|e| / (forecast + outcome). MASE is against one-step persistence. Skill is the percentage by"
                    + " which RMSE\nis below persistence's. Coverage is of the 80% interval. Time is processor time for all horizons.\n"
                    + "n is the number of forecasts scored.\n";

    final String label;
    final int decimals;

    Measure(String label, int decimals) {
        this.label = label;
        this.decimals = decimals;
    }

    static String legendFor(Results results) {
        return LEGEND
                + (results.all().stream().anyMatch(one -> one.kind().isPower())
                        ? "The errors of power are in percent of capacity, and count stops and curtailment like any other step.\n"
                        : "");
    }

    double of(SeriesResult series, int model, int horizon) {
        Scores scores = series.models().get(model).at(horizon);
        return switch (this) {
            case RMSE -> scores.rmse();
            case MAE -> scores.mae();
            case MAPE -> scores.mape();
            case SMAPE -> scores.smape();
            case MASE -> scores.mae() / series.persistenceMae();
            case BIAS -> scores.bias();
            case SKILL -> scores.skill();
            case PINBALL -> scores.pinballLoss();
            case COVERAGE -> scores.coverage();
        };
    }

    /** The mean over the series that have a value. Errors of power are in percent of each one's capacity. */
    double mean(List<SeriesResult> series, int model, int horizon) {
        return series.stream()
                .mapToDouble(one -> of(one, model, horizon)
                        * (one.kind().isPower() && this != SKILL && this != COVERAGE
                                ? 100 / one.capacity().kilowatts()
                                : 1))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
