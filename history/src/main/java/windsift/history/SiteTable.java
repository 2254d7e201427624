package windsift.history;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import windsift.wire.SensorIds;

/**
 * Reads a table of {@code sensor_id,latitude,longitude[,height]}. The text may have any encoding, separator and decimal
 * mark that a history file may, and further columns are ignored.
 */
public final class SiteTable {
    /** The standard height of an anemometer, taken for a site that gives none. */
    private static final double STANDARD_HEIGHT_METRES = 10;

    private static final int MOST_HEIGHT_METRES = 500;

    private SiteTable() {}

    /** The sites in the file's order. There is at least one, and no id comes twice. */
    public static List<Site> read(Path file) {
        return SmallTable.read(
                file,
                "sensor_id, latitude and longitude",
                columns -> new Header(columns).isComplete(),
                SiteTable::sitesIn);
    }

    private static List<Site> sitesIn(SmallTable table) {
        var header = new Header(table.columns());
        header.refuseUnclearHeight();
        Map<String, Site> sites = new LinkedHashMap<>();
        for (SmallTable.Row row : table.rows()) {
            try {
                Site site = header.siteIn(row.cells());
                Site earlier = sites.putIfAbsent(site.sensorId(), site);
                if (earlier != null && !earlier.equals(site)) {
                    throw new HistoryException(site.sensorId() + " already has another place or height.");
                }
            } catch (HistoryException e) {
                throw row.fault(String.valueOf(e.getMessage()));
            }
        }
        if (sites.isEmpty()) {
            throw new HistoryException("has no site below its header.");
        }
        return List.copyOf(sites.values());
    }

    /** Which column holds what. An index is -1 if there is no such column. */
    private static final class Header {
        private final List<String> names;
        private final int id;
        private final int latitude;
        private final int longitude;
        private final int height;

        Header(List<Column> columns) {
            names = columns.stream()
                    .map(column -> column.name().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                    .toList();
            id = indexOf("sensorid", "uniqueid", "id");
            latitude = indexOf("latitude", "lat");
            longitude = indexOf("longitude", "lon", "long", "lng");
            height = indexOf("height", "heightm", "hubheight", "hubheightm");
        }

        boolean isComplete() {
            return id >= 0 && latitude >= 0 && longitude >= 0;
        }

        /** Ignoring a column such as {@code height_ft} would silently put every site at the standard height. */
        void refuseUnclearHeight() {
            if (height < 0 && names.stream().anyMatch(name -> name.contains("height"))) {
                throw new HistoryException("has an unclear column of heights. Name it height, and give metres.");
            }
        }

        Site siteIn(List<String> cells) {
            if (cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw new HistoryException("it has more cells than the header. Write decimals with a point.");
            }
            String sensorId = cell(cells, id);
            SensorIds.flawIn(sensorId).ifPresent(flaw -> {
                throw new HistoryException("its sensor_id " + flaw + ".");
            });
            return new Site(
                    sensorId,
                    number("latitude", cell(cells, latitude), -90, 90),
                    number("longitude", cell(cells, longitude), -180, 180),
                    cell(cells, height).isEmpty()
                            ? STANDARD_HEIGHT_METRES
                            : number("height in metres", cell(cells, height), 1, MOST_HEIGHT_METRES));
        }

        private int indexOf(String... spellings) {
            return Arrays.stream(spellings)
                    .mapToInt(names::indexOf)
                    .filter(index -> index >= 0)
                    .findFirst()
                    .orElse(-1);
        }

        private static String cell(List<String> cells, int index) {
            return index >= 0 && index < cells.size() ? cells.get(index) : "";
        }

        private static double number(String what, String cell, int least, int most) {
            double value = Cells.number(cell);
            if (Double.isNaN(value) || value < least || value > most) {
                throw new HistoryException("its " + what + " '" + Cells.shortened(cell) + "' is not a number from "
                        + least + " to " + most + ".");
            }
            return value;
        }
    }
}
