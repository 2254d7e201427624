package windsift.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.ForecastStatus;
import windsift.avro.GustForecast;
import windsift.avro.HorizonForecast;
import windsift.avro.PowerForecast;
import windsift.avro.WeatherBasis;
import windsift.avro.WindForecast;

/**
 * Writes a forecast's fields in the order of its schema. Avro's own writer boxes each of some 300 numbers and looks up its
 * type, which takes a tenth of a light step's time. A test holds the two to the same bytes.
 */
public final class ForecastWriter implements DatumWriter<WindForecast> {

    // The branches of an optional field.
    private static final int ABSENT = 0;
    private static final int PRESENT = 1;

    private static final byte[] SINGLE_OBJECT_HEADER = ByteBuffer.allocate(2 + Long.BYTES)
            .put(new byte[] {(byte) 0xC3, 1})
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(SchemaNormalization.parsingFingerprint64(WindForecast.getClassSchema()))
            .array();

    ForecastWriter() {}

    /** A forecast in Avro's single-object encoding, which names its schema. */
    public static byte[] asSingleObject(WindForecast forecast) {
        return AvroBytes.of(SINGLE_OBJECT_HEADER, new ForecastWriter(), forecast);
    }

    @Override
    public void setSchema(Schema schema) {
        throw new UnsupportedOperationException("It writes only the forecast's own schema");
    }

    @Override
    public void write(WindForecast forecast, Encoder out) throws IOException {
        out.writeString(forecast.getSensorId());
        out.writeLong(forecast.getCutoff().toEpochMilli());
        out.writeString(forecast.getStep());
        out.writeString(forecast.getModel());
        out.writeEnum(ForecastStatus.getClassSchema()
                .getEnumOrdinal(forecast.getStatus().name()));
        out.writeFloat(forecast.getWindSpeed());
        writeOptional(forecast.getWindDirection(), out);
        out.writeArrayStart();
        out.setItemCount(forecast.getHorizons().size());
        for (HorizonForecast horizon : forecast.getHorizons()) {
            out.startItem();
            writeHorizon(horizon, out);
        }
        out.writeArrayEnd();
        out.writeInt(forecast.getPeriodSteps());
        out.writeBoolean(forecast.getMeasured());
        out.writeIndex(forecast.getWeatherIssued() == null ? ABSENT : PRESENT);
        if (forecast.getWeatherIssued() != null) {
            out.writeLong(forecast.getWeatherIssued().toEpochMilli());
        }
        writeOptional(forecast.getWindGust(), out);
        writeOptional(forecast.getPowerKw(), out);
        out.writeInt(forecast.getNeighbours());
        out.writeIndex(forecast.getStandsInFor() == null ? ABSENT : PRESENT);
        if (forecast.getStandsInFor() != null) {
            out.writeString(forecast.getStandsInFor());
        }
        writeOptional(forecast.getCapacityKw(), out);
    }

    private static void writeHorizon(HorizonForecast it, Encoder out) throws IOException {
        out.writeInt(it.getHorizon());
        out.writeLong(it.getTarget().toEpochMilli());
        writeFloats(
                out,
                it.getSpeed(),
                it.getQ05(),
                it.getQ10(),
                it.getQ25(),
                it.getQ50(),
                it.getQ75(),
                it.getQ90(),
                it.getQ95());
        out.writeIndex(it.getPower() == null ? ABSENT : PRESENT);
        if (it.getPower() != null) {
            writePower(it.getPower(), out);
        }
        writeExceedances(it.getExceedances(), out);
        WeatherBasis weather = it.getWeather();
        out.writeIndex(weather == null ? ABSENT : PRESENT);
        if (weather != null) {
            out.writeLong(weather.getIssued().toEpochMilli());
            writeFloats(out, weather.getRunSpeed(), weather.getOwnSpeed());
        }
        out.writeIndex(it.getGust() == null ? ABSENT : PRESENT);
        if (it.getGust() != null) {
            writeGust(it.getGust(), out);
        }
    }

    private static void writeGust(GustForecast it, Encoder out) throws IOException {
        writeFloats(
                out,
                it.getExpected(),
                it.getQ05(),
                it.getQ10(),
                it.getQ25(),
                it.getQ50(),
                it.getQ75(),
                it.getQ90(),
                it.getQ95());
        writeExceedances(it.getExceedances(), out);
    }

    private static void writeExceedances(List<Exceedance> exceedances, Encoder out) throws IOException {
        out.writeArrayStart();
        out.setItemCount(exceedances.size());
        for (Exceedance exceedance : exceedances) {
            out.startItem();
            writeFloats(out, exceedance.getThreshold(), exceedance.getProbability());
        }
        out.writeArrayEnd();
    }

    private static void writeOptional(@Nullable Float value, Encoder out) throws IOException {
        out.writeIndex(value == null ? ABSENT : PRESENT);
        if (value != null) {
            out.writeFloat(value);
        }
    }

    private static void writePower(PowerForecast it, Encoder out) throws IOException {
        writeFloats(
                out,
                it.getExpected(),
                it.getQ05(),
                it.getQ10(),
                it.getQ25(),
                it.getQ50(),
                it.getQ75(),
                it.getQ90(),
                it.getQ95());
        writeOptional(it.getAvailableKw(), out);
        writeOptional(it.getLimitKw(), out);
    }

    private static void writeFloats(Encoder out, float... values) throws IOException {
        for (float value : values) {
            out.writeFloat(value);
        }
    }
}
