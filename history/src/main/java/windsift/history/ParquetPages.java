package windsift.history;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group from a Parquet file, a page at a time. */
final class ParquetPages implements PageReader {
    private static final int MOST_PAGE_BYTES = 128 << 20;

    private final FileChannel file;
    private final ColumnMetaData chunk;
    private long position;

    ParquetPages(FileChannel file, ColumnMetaData chunk) {
        this.file = file;
        this.chunk = chunk;
        position = chunk.getDictionary_page_offset() > 0
                ? Math.min(chunk.getDictionary_page_offset(), chunk.getData_page_offset())
                : chunk.getData_page_offset();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            InputStream in = Channels.newInputStream(file.position(position));
            PageHeader header = Util.readPageHeader(in);
            if (header.getType() != PageType.DICTIONARY_PAGE) {
                return null;
            }
            byte[] body = unpack(bodyOf(header, in), header.getUncompressed_page_size());
            return new DictionaryPage(
                    BytesInput.from(body),
                    header.getDictionary_page_header().getNum_values(),
                    encoding(header.getDictionary_page_header().getEncoding()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            InputStream in = Channels.newInputStream(file.position(position));
            PageHeader header = Util.readPageHeader(in);
            byte[] body = bodyOf(header, in);
            return header.getType() == PageType.DATA_PAGE_V2 ? secondVersion(header, body) : firstVersion(header, body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private byte[] bodyOf(PageHeader header, InputStream in) throws IOException {
        if (Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size()) > MOST_PAGE_BYTES) {
            throw new HistoryException("is over the limit of " + (MOST_PAGE_BYTES >> 20)
                    + " MB for a page of Parquet. Save it with smaller pages.");
        }
        byte[] body = in.readNBytes(header.getCompressed_page_size());
        position = file.position();
        return body;
    }

    private DataPage firstVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeader page = header.getData_page_header();
        return new DataPageV1(
                BytesInput.from(unpack(body, header.getUncompressed_page_size())),
                page.getNum_values(),
                header.getUncompressed_page_size(),
                null,
                encoding(page.getRepetition_level_encoding()),
                encoding(page.getDefinition_level_encoding()),
                encoding(page.getEncoding()));
    }

    /** In the second version, the levels that tell which cells are null come first, and are never compressed. */
    private DataPage secondVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeaderV2 page = header.getData_page_header_v2();
        int repetitions = page.getRepetition_levels_byte_length();
        int levels = repetitions + page.getDefinition_levels_byte_length();
        byte[] values = Arrays.copyOfRange(body, levels, body.length);
        return DataPageV2.uncompressed(
                page.getNum_rows(),
                page.getNum_nulls(),
                page.getNum_values(),
                BytesInput.from(body, 0, repetitions),
                BytesInput.from(body, repetitions, levels - repetitions),
                encoding(page.getEncoding()),
                BytesInput.from(
                        page.isIs_compressed() ? unpack(values, header.getUncompressed_page_size() - levels) : values),
                null);
    }

    private static Encoding encoding(Enum<?> stored) {
        return Encoding.valueOf(stored.name());
    }

    private byte[] unpack(byte[] packed, int size) throws IOException {
        if (size == 0) {
            return new byte[0];
        }
        return switch (chunk.getCodec()) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
            case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
            case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
            case GZIP -> {
                try (var in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                    yield in.readNBytes(size);
                }
            }
            default ->
                throw new HistoryException("is Parquet that is compressed with " + chunk.getCodec()
                        + ". Save it with snappy, zstd or gzip.");
        };
    }

    private static byte[] unpack(Decompressor codec, byte[] packed, int size) {
        byte[] plain = new byte[size];
        codec.decompress(packed, 0, packed.length, plain, 0, size);
        return plain;
    }
}
