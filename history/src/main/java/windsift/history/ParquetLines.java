package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** Presents a Parquet file as lines: its headings, and then its rows. Nested and repeated columns are left out. */
final class ParquetLines implements Lines {
    /** The length of the footer, and four letters. */
    private static final int TAIL_BYTES = 8;

    private final FileChannel file;
    private final List<SchemaElement> fields = new ArrayList<>();
    private Iterator<RowGroup> groups = Collections.emptyIterator();
    private List<ParquetCells> columns = List.of();
    private long leftInGroup;
    private long number;

    ParquetLines(Path path) throws IOException {
        file = FileChannel.open(path);
    }

    @Override
    public @Nullable Line next() throws IOException {
        try {
            if (number == 0) {
                readFooter();
                return new Line(++number, Dialect.joined(fields.stream().map(SchemaElement::getName)));
            }
            while (leftInGroup <= 0) {
                if (!groups.hasNext()) {
                    return null;
                }
                start(groups.next());
            }
            leftInGroup--;
            return new Line(++number, Dialect.joined(columns.stream().map(ParquetCells::next)));
        } catch (HistoryException e) {
            throw e;
        } catch (RuntimeException e) {
            // The decoders report damage by unchecked exceptions of many kinds.
            throw new IOException("bad Parquet after row " + Math.max(0, number - 1), e);
        }
    }

    private void readFooter() throws IOException {
        long tail = file.size() - TAIL_BYTES;
        ByteBuffer end = ByteBuffer.wrap(
                        Channels.newInputStream(file.position(tail)).readNBytes(TAIL_BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        int length = end.getInt();
        if (length < 0
                || length > tail
                || !StandardCharsets.US_ASCII.decode(end).toString().equals("PAR1")) {
            throw new IOException("Parquet without its footer");
        }
        FileMetaData footer =
                Util.readFileMetaData(new BufferedInputStream(Channels.newInputStream(file.position(tail - length))));
        groups = footer.getRow_groups().iterator();
        // The schema is a tree, listed depth first from its root.
        int nestedToCome = 0;
        for (SchemaElement field :
                footer.getSchema().subList(1, footer.getSchema().size())) {
            if (nestedToCome == 0 && field.isSetType() && field.getRepetition_type() != FieldRepetitionType.REPEATED) {
                fields.add(field);
            }
            nestedToCome = Math.max(0, nestedToCome - 1) + field.getNum_children();
        }
    }

    private void start(RowGroup group) {
        leftInGroup = group.getNum_rows();
        Map<List<String>, ColumnMetaData> chunks = group.getColumns().stream()
                .map(ColumnChunk::getMeta_data)
                .collect(Collectors.toMap(ColumnMetaData::getPath_in_schema, chunk -> chunk));
        columns = leftInGroup == 0
                ? List.of()
                : fields.stream()
                        .map(field -> new ParquetCells(
                                field, new ParquetPages(file, requireNonNull(chunks.get(List.of(field.getName()))))))
                        .toList();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
