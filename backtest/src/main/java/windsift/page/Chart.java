package windsift.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lines, bands and bars on one pair of axes, as SVG. A NaN leaves a gap in a line, and so does a pause in a chart over time. */
public final class Chart {
    public static final int FULL = 1000;
    public static final int HALF = 490;
    /** The colour number for measured values. The colours of models are numbered from zero. */
    public static final int INK = -1;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a7a7a");
    private static final int LEFT_MARGIN = 44;
    private static final int MARGIN = 20;
    private static final int PHONE_PLOT_WIDTH = 250;

    private final String caption;
    private final int width;
    private final int height;
    private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    private final List<BiFunction<Axis, Axis, String>> marks = new ArrayList<>();
    private final StringBuilder legend = new StringBuilder();
    private boolean overTime;
    private int bands;

    public Chart(String caption, int width, int height) {
        this.caption = caption;
        this.width = width;
        this.height = height;
    }

    /** Labels the x axis with times, taking its values as epoch seconds. */
    public Chart overTime() {
        overTime = true;
        return this;
    }

    /** Extends the y axis to this value. */
    public Chart including(double y) {
        ys.accept(y);
        return this;
    }

    /** Adds a line. One with an empty label is left out of the legend. */
    public Chart line(String label, int colour, double[] x, double[] y) {
        String paint = colour == INK ? "#1c2530" : COLOURS.get(colour % COLOURS.size());
        String dashes = colour < COLOURS.size() ? "none" : 2 * (colour / COLOURS.size()) + " 3";
        addToLegend(colour < COLOURS.size() ? label : label + " (dashed)", paint, 1);
        for (int[] part : partsOf(x, y)) {
            boolean isPoint = part[1] - part[0] == 1;
            path(
                    cut(x, part),
                    cut(y, part),
                    "fill=\"none\" stroke=\"" + paint
                            + (isPoint
                                    ? "\" stroke-width=\"6\" stroke-linecap=\"round\""
                                    : "\" stroke-width=\"1.4\" stroke-dasharray=\"" + dashes + "\""));
        }
        return this;
    }

    /** A faint line to compare with. */
    public Chart reference(double[] x, double[] y) {
        return path(x, y, "fill=\"none\" stroke=\"#8a949e\" stroke-dasharray=\"4 3\"");
    }

    /**
     * Adds a translucent band. Add the widest first: the legend shows each later one darker, as it looks on top of the
     * earlier ones.
     */
    public Chart band(String label, double[] x, double[] low, double[] high) {
        addToLegend(label, COLOURS.get(0), 1 - Math.pow(0.82, ++bands));
        for (int[] part : partsOf(x, low)) {
            path(
                    outline(cut(x, part), cut(x, part)),
                    outline(cut(low, part), cut(high, part)),
                    "fill=\"" + COLOURS.get(0) + "\" opacity=\"0.18\"");
        }
        return this;
    }

    /** Bars from zero, at x = 1, 2 and so on. */
    public Chart bars(double[] heights) {
        for (int i = 0; i < heights.length; i++) {
            path(
                    new double[] {i + 0.7, i + 0.7, i + 1.3, i + 1.3},
                    new double[] {0, heights[i], heights[i], 0},
                    "fill=\"" + COLOURS.get(0) + "\"");
        }
        return this;
    }

    /** The marks stretch to the page's width, while the labels are placed by percentages and keep their size. */
    String html() {
        int plotWidth = width - LEFT_MARGIN - 2 * MARGIN;
        Axis x = Axis.over(xs, 0, plotWidth);
        Axis y = Axis.over(ys, height - MARGIN, 8);
        return String.format(
                Locale.ROOT,
                "<figure style=\"flex:%1$d\"><figcaption>%3$s</figcaption><svg class=\"plot\" height=\"%2$d\" role=\"img\" aria-label=\"%3$s\">%4$s"
                        + "<svg viewBox=\"0 0 %5$d %2$d\" preserveAspectRatio=\"none\">%6$s</svg></svg>%7$s</figure>",
                width,
                height,
                Page.escape(caption),
                gridOf(y) + labelsOf(x),
                plotWidth,
                marks.stream().map(mark -> mark.apply(x, y)).collect(Collectors.joining()),
                legend);
    }

    private static String gridOf(Axis y) {
        var svg = new StringBuilder();
        y.ticks(20, false)
                .forEach((value, label) -> svg.append(String.format(
                        Locale.ROOT,
                        "<line x2=\"100%%\" y1=\"%1$.1f\" y2=\"%1$.1f\" stroke=\"#e3e8ec\"/><text x=\"-5\" y=\"%2$.1f\" text-anchor=\"end\">%3$s</text>",
                        y.pixel(value),
                        y.pixel(value) + 4,
                        label)));
        return svg.toString();
    }

    /** Those that would touch on a phone are marked, for the page to hide. */
    private String labelsOf(Axis x) {
        double pixelsApart = overTime ? 95 : 45;
        var svg = new StringBuilder();
        double lastOnPhone = Double.NEGATIVE_INFINITY;
        for (var tick : x.ticks(pixelsApart, overTime).entrySet()) {
            double share = x.pixel(tick.getKey()) / x.toPixel();
            boolean fitsOnPhone = (share - lastOnPhone) * PHONE_PLOT_WIDTH >= 0.75 * pixelsApart;
            lastOnPhone = fitsOnPhone ? share : lastOnPhone;
            svg.append(String.format(
                    Locale.ROOT,
                    "<text x=\"%.2f%%\" y=\"%d\" text-anchor=\"middle\"%s>%s</text>",
                    100 * share,
                    height - 4,
                    fitsOnPhone ? "" : " class=\"wide\"",
                    tick.getValue()));
        }
        return svg.toString();
    }

    /** The first index and the end of each run of values that belong together. A pause is longer than twice the usual spacing. */
    private List<int[]> partsOf(double[] x, double[] y) {
        Arrays.stream(x).filter(Double::isFinite).forEach(xs);
        double longest = !overTime
                ? Double.POSITIVE_INFINITY
                : 2
                        * IntStream.range(1, x.length)
                                .mapToDouble(i -> x[i] - x[i - 1])
                                .sorted()
                                .skip(Math.max(0, x.length - 2) / 2)
                                .findFirst()
                                .orElse(0);
        List<int[]> parts = new ArrayList<>();
        for (int i = 0; i < x.length; i++) {
            if (Double.isFinite(y[i])) {
                if (i == 0 || !Double.isFinite(y[i - 1]) || x[i] - x[i - 1] > longest) {
                    parts.add(new int[] {i, i});
                }
                parts.get(parts.size() - 1)[1] = i + 1;
            }
        }
        return parts;
    }

    private static double[] cut(double[] values, int[] part) {
        return Arrays.copyOfRange(values, part[0], part[1]);
    }

    private Chart path(double[] x, double[] y, String style) {
        Arrays.stream(x).forEach(xs);
        Arrays.stream(y).filter(Double::isFinite).forEach(ys);
        marks.add((across, up) -> {
            var path = new StringBuilder("<path " + style + " d=\"");
            for (int i = 0; i < x.length; i++) {
                if (Double.isFinite(y[i])) {
                    path.append(i == 0 ? 'M' : 'L')
                            .append(Math.round(10 * across.pixel(x[i])) / 10.0)
                            .append(' ')
                            .append(Math.round(10 * up.pixel(y[i])) / 10.0);
                }
            }
            return path.append(x.length == 1 ? "h0\"/>" : "\"/>").toString();
        });
        return this;
    }

    private void addToLegend(String label, String paint, double opacity) {
        if (!label.isEmpty()) {
            legend.append(String.format(
                    Locale.ROOT,
                    "<span class=\"key\"><i style=\"color:%s;opacity:%.2f\"></i>%s</span>",
                    paint,
                    opacity,
                    Page.escape(label)));
        }
    }

    private static double[] outline(double[] forward, double[] backward) {
        return IntStream.range(0, 2 * forward.length)
                .mapToDouble(i -> i < forward.length ? forward[i] : backward[2 * forward.length - 1 - i])
                .toArray();
    }
}
