package windsift.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import windsift.output.TextTable;

/** Builds a self-contained HTML page from headings, paragraphs, tables and charts. */
public final class Page {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; max-width: 1000px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
            h2 { margin-top: 2em; border-bottom: 1px solid #d5dbe1 }
            nav ul { columns: 18em; margin: 0 }
            .warning { background: #fdecea; border-left: 5px solid #c0392b; padding: .8em; font-weight: 600 }
            .notes { font-size: 13px }
            .charts { display: flex; gap: 2%; margin: .6em 0 }
            figure { margin: 0; min-width: 0 }
            figcaption, caption { font-weight: 600; font-size: 14px; text-align: left }
            svg { overflow: visible; font-size: 11px }
            .plot { display: block; margin-left: 44px; width: calc(100% - 76px) }
            .plot path { vector-effect: non-scaling-stroke }
            .scroll { overflow-x: auto }
            .key { font-size: 13px; margin-right: 1em; display: inline-block }
            .key i { display: inline-block; width: 14px; border-top: 8px solid; margin-right: 4px }
            table { border-collapse: collapse; margin: 1.4em 0; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
            th, td { padding: 2px 10px; text-align: right; border-bottom: 1px solid #e8ecef; overflow-wrap: normal }
            th:first-child, td:first-child { text-align: left; padding-left: 0; min-width: 5.5em; overflow-wrap: anywhere }
            @media screen and (max-width: 800px) {
              h1 { font-size: 22px }
              .warning { padding: .4em; font-size: 12px; line-height: 1.3; font-weight: 400 }
              .charts { display: block }
              figure { margin-bottom: 1em }
              .wide { display: none }
              th, td { padding: 2px 3px; font-size: 12px }
            }
            @media print {
              figure, .charts, tr, .short { break-inside: avoid }
              h2, h2 + p, caption, thead { break-after: avoid }
              .scroll { overflow: visible }
              th, td { padding: 2px 4px; font-size: 12px }
              text.wide { display: none }
            }
            """;

    /** A table of up to so many rows is printed on one page. */
    private static final int MOST_ROWS_TOGETHER = 30;

    private static final int LEAST_HEADINGS_LISTED = 8;

    private final StringBuilder body = new StringBuilder();
    private final List<String> headings = new ArrayList<>();
    private final String title;

    /** Where the first heading stands, and so the table of contents. */
    private int contentsAt;

    public Page(String title) {
        this.title = title;
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    public void heading(String text) {
        contentsAt = headings.isEmpty() ? body.length() : contentsAt;
        body.append("<h2 id=\"s")
                .append(headings.size())
                .append("\">")
                .append(escape(text))
                .append("</h2>\n");
        headings.add(text);
    }

    public void list(List<String> items) {
        body.append("<ul class=\"notes\">");
        items.forEach(item -> element("li", item));
        body.append("</ul>\n");
    }

    public void paragraph(String text) {
        element("p", text);
    }

    public void warning(String text) {
        body.append("<p class=\"warning\">").append(escape(text)).append("</p>\n");
    }

    /** Adds a row of charts, side by side. */
    public void charts(Chart... charts) {
        body.append(Arrays.stream(charts)
                .map(Chart::html)
                .collect(Collectors.joining("", "<div class=\"charts\">", "</div>\n")));
    }

    /** A phone does without the columns that have one of the lesser headings. */
    public void table(String caption, TextTable table, Set<String> lesser) {
        List<List<String>> rows = table.rows();
        body.append(
                rows.size() <= MOST_ROWS_TOGETHER
                        ? "<div class=\"scroll short\"><table>"
                        : "<div class=\"scroll\"><table>");
        element("caption", caption);
        for (int row = 0; row < rows.size(); row++) {
            String cell = row == 0 ? "th" : "td";
            body.append(row == 0 ? "<thead><tr>" : "<tr>");
            for (int column = 0; column < rows.get(row).size(); column++) {
                body.append('<')
                        .append(cell)
                        .append(lesser.contains(rows.get(0).get(column)) ? " class=\"wide\">" : ">")
                        .append(escape(rows.get(row).get(column)))
                        .append("</")
                        .append(cell)
                        .append('>');
            }
            body.append(row == 0 ? "</tr></thead>\n" : "</tr>\n");
        }
        body.append("</table></div>\n");
    }

    public String html() {
        return """
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
                <title>%1$s</title><style>%2$s</style></head>
                <body><h1>%1$s</h1>
                %3$s</body></html>
                """.formatted(escape(title), STYLE, new StringBuilder(body).insert(contentsAt, contents()));
    }

    private String contents() {
        return headings.size() < LEAST_HEADINGS_LISTED
                ? ""
                : IntStream.range(0, headings.size())
                        .mapToObj(
                                place -> "<li><a href=\"#s" + place + "\">" + escape(headings.get(place)) + "</a></li>")
                        .collect(Collectors.joining("", "<nav><ul>", "</ul></nav>\n"));
    }

    private void element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append('>');
    }
}
