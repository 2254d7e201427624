package windsift.page;

import java.util.List;
import java.util.stream.IntStream;
import windsift.forecast.Insight;
import windsift.learn.Pacf;

/** Draws a decomposition: the series, and each mode beside its partial autocorrelation. */
public final class ModeCharts {
    private static final int LAGS = 12;
    private static final int HEIGHT = 120;

    private ModeCharts() {}

    /**
     * Adds the charts to a page.
     *
     * @param x epoch seconds if {@code overTime}, and otherwise steps
     * @param parts the modes, and last the residue
     * @param routing which learner forecasts each part; may be empty
     */
    public static void draw(
            Page page, double[] x, boolean overTime, List<double[]> parts, List<Insight.Route> routing) {
        double[] sum = IntStream.range(0, x.length)
                .mapToDouble(i -> parts.stream().mapToDouble(part -> part[i]).sum())
                .toArray();
        row(page, overTime ? "Speed (m/s; UTC)" : "Speed (m/s) by steps before the end", Chart.INK, x, overTime, sum);
        for (int mode = 0; mode < parts.size(); mode++) {
            String name = mode == parts.size() - 1 ? "Residue" : "Mode " + (mode + 1);
            String caption = routing.isEmpty()
                    ? name
                    : name + ", forecast by " + routing.get(mode).learner();
            row(page, caption, 0, x, overTime, parts.get(mode));
        }
    }

    private static void row(Page page, String caption, int colour, double[] x, boolean overTime, double[] values) {
        Chart series = new Chart(caption, 740, HEIGHT).line("", colour, x, values);
        double bound = Math.min(1, Pacf.bound(values.length));
        double[] ends = {0, LAGS + 1};
        page.charts(
                overTime ? series.overTime() : series,
                new Chart("PACF by lag", 240, HEIGHT)
                        .including(-1)
                        .including(1)
                        .bars(Pacf.of(values, LAGS))
                        .reference(ends, new double[] {bound, bound})
                        .reference(ends, new double[] {-bound, -bound}));
    }
}
