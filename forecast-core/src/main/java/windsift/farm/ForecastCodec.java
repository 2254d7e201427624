package windsift.farm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.step.StepLength;
import windsift.targets.Status;

/** The forecasts of sensors and meters as bytes. A step is written as its number, which takes less room than its time. */
final class ForecastCodec {
    // The bits of the byte that says which parts a horizon has.
    private static final int HAS_POWER = 1;
    private static final int HAS_THRESHOLDS = 2;
    private static final int HAS_WEATHER = 4;
    private static final int HAS_GUST = 8;

    private ForecastCodec() {}

    static void write(MemberForecast forecast, DataOutput out) throws IOException {
        Bytes.writeOptional(forecast.sensor(), out, ForecastCodec::writeSensor);
        Bytes.writeOptional(forecast.meter(), out, ForecastCodec::writePlant);
    }

    static MemberForecast read(DataInput in, StepLength length) throws IOException {
        return new MemberForecast(
                Bytes.readOptional(in, from -> readSensor(from, length)),
                Bytes.readOptional(in, from -> readPlant(from, length)));
    }

    private static void writeSensor(Forecast forecast, DataOutput out) throws IOException {
        out.writeUTF(forecast.sensorId());
        out.writeLong(forecast.step().indexOf(forecast.cutoff()));
        out.writeUTF(forecast.model());
        out.writeUTF(forecast.status().name());
        Bytes.writeFloats(out, forecast.speed(), forecast.direction());
        Bytes.writeList(forecast.horizons(), out, ForecastCodec::writeHorizon);
        out.writeInt(forecast.periodSteps());
        out.writeBoolean(forecast.measured());
        Bytes.writeFloats(out, forecast.gust(), forecast.powerKw());
        out.writeInt(forecast.neighbours());
        Bytes.writeOptional(forecast.standsInFor(), out, (name, to) -> to.writeUTF(name));
    }

    private static Forecast readSensor(DataInput in, StepLength length) throws IOException {
        String id = in.readUTF();
        long cutoff = in.readLong();
        var targets = LongStream.iterate(cutoff + 1, step -> step + 1).iterator();
        return new Forecast(
                id,
                length.startOf(cutoff),
                length,
                in.readUTF(),
                Status.valueOf(in.readUTF()),
                in.readFloat(),
                in.readFloat(),
                Bytes.readList(in, from -> readHorizon(from, length.startOf(targets.nextLong()))),
                in.readInt(),
                in.readBoolean(),
                in.readFloat(),
                in.readFloat(),
                in.readInt(),
                Bytes.readOptional(in, DataInput::readUTF));
    }

    private static void writePlant(PlantForecast forecast, DataOutput out) throws IOException {
        out.writeUTF(forecast.id());
        out.writeLong(forecast.step().indexOf(forecast.cutoff()));
        out.writeUTF(forecast.model());
        out.writeUTF(forecast.status().name());
        out.writeFloat(forecast.powerKw());
        Bytes.writeList(forecast.horizons(), out, ForecastCodec::writePower);
        out.writeInt(forecast.periodSteps());
        Bytes.writeOptional(forecast.weatherIssued(), out, (issued, to) -> to.writeLong(issued.toEpochMilli()));
        out.writeInt(forecast.neighbours());
        out.writeInt(forecast.members());
        Bytes.writeList(forecast.missing(), out, (id, to) -> to.writeUTF(id));
        Bytes.writeOptional(forecast.standsInFor(), out, (name, to) -> to.writeUTF(name));
    }

    private static PlantForecast readPlant(DataInput in, StepLength length) throws IOException {
        return new PlantForecast(
                in.readUTF(),
                length.startOf(in.readLong()),
                length,
                in.readUTF(),
                Status.valueOf(in.readUTF()),
                in.readFloat(),
                Bytes.readList(in, ForecastCodec::readPower),
                in.readInt(),
                Bytes.readOptional(in, from -> Instant.ofEpochMilli(from.readLong())),
                in.readInt(),
                in.readInt(),
                Bytes.readList(in, DataInput::readUTF),
                Bytes.readOptional(in, DataInput::readUTF));
    }

    private static void writeHorizon(Forecast.Horizon horizon, DataOutput out) throws IOException {
        Forecast.Power power = horizon.power();
        Forecast.Weather weather = horizon.weather();
        Forecast.Gust gust = horizon.gust();
        boolean hasThresholds = !horizon.exceedances().isEmpty();
        out.writeByte((power == null ? 0 : HAS_POWER)
                | (hasThresholds ? HAS_THRESHOLDS : 0)
                | (weather == null ? 0 : HAS_WEATHER)
                | (gust == null ? 0 : HAS_GUST));
        out.writeFloat(horizon.speed());
        Bytes.writeFloats(out, horizon.quantiles().toArray());
        if (power != null) {
            writePower(power, out);
        }
        if (hasThresholds) {
            writeExceedances(horizon.exceedances(), out);
        }
        if (weather != null) {
            out.writeLong(weather.issued().toEpochMilli());
            Bytes.writeFloats(out, weather.runSpeed(), weather.ownSpeed());
        }
        if (gust != null) {
            out.writeFloat(gust.expected());
            Bytes.writeFloats(out, gust.quantiles().toArray());
            if (hasThresholds) {
                writeExceedances(gust.exceedances(), out);
            }
        }
    }

    private static Forecast.Horizon readHorizon(DataInput in, Instant target) throws IOException {
        int parts = in.readByte();
        boolean hasThresholds = (parts & HAS_THRESHOLDS) != 0;
        return new Forecast.Horizon(
                target,
                in.readFloat(),
                readQuantiles(in),
                (parts & HAS_POWER) == 0 ? null : readPower(in),
                hasThresholds ? readExceedances(in) : List.of(),
                (parts & HAS_WEATHER) == 0
                        ? null
                        : new Forecast.Weather(Instant.ofEpochMilli(in.readLong()), in.readFloat(), in.readFloat()),
                (parts & HAS_GUST) == 0
                        ? null
                        : new Forecast.Gust(
                                in.readFloat(), readQuantiles(in), hasThresholds ? readExceedances(in) : List.of()));
    }

    private static void writePower(Forecast.Power power, DataOutput out) throws IOException {
        out.writeFloat(power.expected());
        Bytes.writeFloats(out, power.quantiles().toArray());
    }

    private static Forecast.Power readPower(DataInput in) throws IOException {
        return new Forecast.Power(in.readFloat(), readQuantiles(in));
    }

    private static void writeExceedances(List<Forecast.Exceedance> exceedances, DataOutput out) throws IOException {
        Bytes.writeList(exceedances, out, (above, to) -> Bytes.writeFloats(to, above.threshold(), above.probability()));
    }

    private static List<Forecast.Exceedance> readExceedances(DataInput in) throws IOException {
        return Bytes.readList(in, from -> new Forecast.Exceedance(from.readFloat(), from.readFloat()));
    }

    private static Forecast.Quantiles readQuantiles(DataInput in) throws IOException {
        return new Forecast.Quantiles(
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat());
    }
}
