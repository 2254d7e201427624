package windsift.history;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** Writes the values of one Parquet column as a text file would have them. */
final class ParquetCells {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private final SchemaElement field;
    private final LogicalType meaning;
    private final ColumnReader reader;

    ParquetCells(SchemaElement field, ParquetPages pages) {
        this.field = field;
        meaning = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
        boolean optional = field.getRepetition_type() == FieldRepetitionType.OPTIONAL;
        PrimitiveTypeName stored = field.getType() == Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(field.getType().name());
        var type = new PrimitiveType(
                optional ? Repetition.OPTIONAL : Repetition.REQUIRED, stored, field.getType_length(), field.getName());
        reader = new ColumnReaderImpl(
                new ColumnDescriptor(new String[] {field.getName()}, type, 0, optional ? 1 : 0),
                pages,
                new PrimitiveConverter() {},
                null);
    }

    /** The next row's cell, which is empty for a null. */
    String next() {
        String cell =
                reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel() ? "" : value();
        reader.consume();
        return cell;
    }

    private String value() {
        return switch (field.getType()) {
            case BOOLEAN -> String.valueOf(reader.getBoolean());
            case FLOAT -> plain(String.valueOf(reader.getFloat()));
            case DOUBLE -> plain(String.valueOf(reader.getDouble()));
            case INT32 -> ofInteger(reader.getInteger());
            case INT64 -> ofInteger(reader.getLong());
            case INT96 -> ofOldTimestamp(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> ofBytes(reader.getBinary());
        };
    }

    /** An epoch time with an exponent would be refused as rounded. */
    private static String plain(String number) {
        return number.contains("E") && !number.contains("E-") ? new BigDecimal(number).toPlainString() : number;
    }

    private String ofInteger(long value) {
        ConvertedType older = field.getConverted_type();
        if (meaning.isSetTIMESTAMP()) {
            Instant time =
                    Instant.EPOCH.plus(value, unitOf(meaning.getTIMESTAMP().getUnit()));
            return meaning.getTIMESTAMP().isIsAdjustedToUTC()
                    ? time.toString()
                    : LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString();
        }
        if (meaning.isSetTIME()) {
            return LocalTime.MIDNIGHT
                    .plus(value, unitOf(meaning.getTIME().getUnit()))
                    .toString();
        }
        if (older == ConvertedType.TIMESTAMP_MILLIS || older == ConvertedType.TIMESTAMP_MICROS) {
            return Instant.EPOCH
                    .plus(value, older == ConvertedType.TIMESTAMP_MILLIS ? ChronoUnit.MILLIS : ChronoUnit.MICROS)
                    .toString();
        }
        if (older == ConvertedType.DATE || meaning.isSetDATE()) {
            return LocalDate.ofEpochDay(value).toString();
        }
        return isDecimal() ? BigDecimal.valueOf(value, field.getScale()).toString() : String.valueOf(value);
    }

    private static ChronoUnit unitOf(TimeUnit unit) {
        if (unit.isSetMILLIS()) {
            return ChronoUnit.MILLIS;
        }
        return unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
    }

    /** Spark and Impala write the nanoseconds of the day, and then a Julian day. They state no zone. */
    private static String ofOldTimestamp(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        return LocalDate.ofEpochDay(bytes.getInt() - JULIAN_DAY_OF_1970)
                .atStartOfDay()
                .plusNanos(nanos)
                .toString();
    }

    private String ofBytes(Binary bytes) {
        if (isDecimal()) {
            return new BigDecimal(new BigInteger(bytes.getBytes()), field.getScale()).toString();
        }
        // Hexadecimal digits could pass for a number.
        return field.getType() == Type.BYTE_ARRAY
                ? bytes.toStringUsingUTF8()
                : "x" + HexFormat.of().formatHex(bytes.getBytes());
    }

    private boolean isDecimal() {
        return field.getConverted_type() == ConvertedType.DECIMAL || meaning.isSetDECIMAL();
    }
}
