package windsift.history;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Something that may hold a table: a file, a member of a zip archive, or a sheet of a workbook.
 *
 * @param label how messages name it
 * @param stem its file name without the extension, which is the sensor id of rows that give none
 * @param skippable whether it is one of several in an archive or workbook, and so need not hold wind data
 */
record TableSource(String label, String stem, Lines.Opener opener, boolean skippable) {
    private static final int MOST_MEMBERS = 10_000;
    private static final long MOST_WORKBOOK_BYTES = 2L << 30;

    // The bytes that such files start with, in hexadecimal.
    private static final String OLD_EXCEL_MAGIC = "d0cf11e0";
    private static final String PARQUET_MAGIC = "50415231";
    private static final String ZIP_MAGIC = "504b03";
    private static final String EMPTY_ZIP_MAGIC = "504b05";

    /**
     * Lists the sources in a file, whose type is told by its content and not its name. An archive's members are read in
     * place; nothing is unpacked to disk.
     */
    static List<TableSource> allIn(Path file, String label, @Nullable Charset encoding, Deque<Closeable> toClose)
            throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(4);
        }
        String magic = HexFormat.of().formatHex(start);
        if (magic.equals(OLD_EXCEL_MAGIC)) {
            throw new HistoryException("is an old binary Excel file, or has a password. Save it as xlsx or CSV.");
        }
        if (magic.equals(PARQUET_MAGIC)) {
            return List.of(new TableSource(label, stemOf(label), () -> new ParquetLines(file), false));
        }
        if (!magic.startsWith(ZIP_MAGIC) && !magic.startsWith(EMPTY_ZIP_MAGIC)) {
            return List.of(
                    new TableSource(label, stemOf(label), () -> linesOf(Files.newInputStream(file), encoding), false));
        }
        var zip = new ZipFile(file.toFile(), Charset.forName("IBM437"));
        toClose.push(zip);
        if (zip.size() > MOST_MEMBERS) {
            throw new HistoryException("is over the limit of " + MOST_MEMBERS + " files in an archive.");
        }
        return zip.getEntry("xl/workbook.xml") != null ? sheets(zip, file, label) : members(zip, label, encoding);
    }

    private static List<TableSource> sheets(ZipFile zip, Path file, String label) throws IOException {
        if (zip.stream().mapToLong(ZipEntry::getSize).sum() > MOST_WORKBOOK_BYTES) {
            throw new HistoryException("is over the limit of " + (MOST_WORKBOOK_BYTES >> 30)
                    + " GB for an unpacked workbook. Save it as CSV.");
        }
        List<String> names = SheetLines.sheetsOf(file);
        boolean several = names.size() > 1;
        return IntStream.range(0, names.size())
                .mapToObj(i -> new TableSource(
                        several ? label + ", sheet " + names.get(i) : label,
                        stemOf(label),
                        () -> new SheetLines(file, i),
                        several))
                .toList();
    }

    private static List<TableSource> members(ZipFile zip, String label, @Nullable Charset encoding) {
        List<? extends ZipEntry> files = zip.stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX/"))
                .sorted(Comparator.comparing(ZipEntry::getName))
                .toList();
        if (files.stream().mapToLong(ZipEntry::getSize).sum() > TextLines.MOST_BYTES) {
            throw new HistoryException(
                    "is over the limit of " + (TextLines.MOST_BYTES >> 30) + " GB of text. Split it.");
        }
        return files.stream()
                .map(entry -> new TableSource(
                        label + ", " + entry.getName(),
                        stemOf(entry.getName()),
                        () -> linesOf(zip.getInputStream(entry), encoding),
                        files.size() > 1))
                .toList();
    }

    private static Lines linesOf(InputStream source, @Nullable Charset encoding) throws IOException {
        var in = new BufferedInputStream(source);
        in.mark(2);
        boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
        in.reset();
        var plain = gzip ? new BufferedInputStream(new GZIPInputStream(in, 1 << 16)) : in;
        return JsonDocumentLines.isNextIn(plain)
                ? new JsonDocumentLines(plain, encoding)
                : new TextLines(plain, encoding);
    }

    private static String stemOf(String path) {
        return path.replaceFirst("(?s).*[/\\\\]", "")
                .replaceFirst("(?i)\\.gz$", "")
                .replaceFirst("(?<=.)\\.[^.]*$", "");
    }
}
