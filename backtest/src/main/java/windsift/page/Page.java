package windsift.page;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import windsift.output.TextTable;

/** Builds a self-contained HTML page from headings, paragraphs, tables and charts. */
public final class Page {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; max-width: 1000px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
            h2 { margin-top: 2em; border-bottom: 1px solid #d5dbe1; overflow-wrap: anywhere }
            .warning { background: #fdecea; border-left: 5px solid #c0392b; padding: .8em; font-weight: 600; position: sticky; top: 0 }
            .charts { display: flex; gap: 2%; margin: .6em 0 }
            figure { margin: 0; min-width: 0 }
            figcaption, caption { font-weight: 600; font-size: 14px; text-align: left }
            svg { overflow: visible; font-size: 11px }
            .plot { display: block; margin-left: 44px; width: calc(100% - 76px) }
            .plot path { vector-effect: non-scaling-stroke }
            .scroll { overflow-x: auto }
            .key { font-size: 13px; margin-right: 1em; white-space: nowrap; display: inline-block }
            .key i { display: inline-block; width: 14px; height: 8px; margin-right: 4px }
            table { border-collapse: collapse; margin: 1.4em 0; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
            th, td { padding: 2px 10px; text-align: right; border-bottom: 1px solid #e8ecef }
            th:first-child, td:first-child { text-align: left; padding-left: 0 }
            @media (max-width: 800px) {
              h1 { font-size: 22px }
              .charts { display: block }
              figure { margin-bottom: 1em }
              .wide { display: none }
              .key { white-space: normal }
              th, td { padding: 2px 5px; font-size: 13px }
            }
            """;

    private final StringBuilder body = new StringBuilder();
    private final String title;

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
        element("h2", text);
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

    public void table(String caption, TextTable table) {
        body.append("<div class=\"scroll\"><table>");
        element("caption", caption);
        String cell = "th";
        for (List<String> row : table.rows()) {
            body.append("<tr>");
            for (String text : row) {
                element(cell, text);
            }
            body.append("</tr>\n");
            cell = "td";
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
                """.formatted(escape(title), STYLE, body);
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
