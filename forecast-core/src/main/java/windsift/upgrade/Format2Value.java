package windsift.upgrade;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.farm.Batch;
import windsift.farm.Sum;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Forecast.Basis;
import windsift.forecast.Forecast.Horizon;
import windsift.forecast.Forecast.Measured;
import windsift.forecast.Report;
import windsift.pipeline.Output;
import windsift.stage.neighbours.Conditions;
import windsift.state.Format;
import windsift.step.StepLength;
import windsift.targets.Prediction;
import windsift.targets.RunBasis;
import windsift.targets.Scale;
import windsift.targets.Status;
import windsift.targets.Target;

/** Reads one value of a farm in format 2, whose numbers were big-endian. */
final class Format2Value {
    // The bits of the byte that said which parts a horizon has.
    private static final int HAS_POWER = 1;
    private static final int HAS_THRESHOLDS = 2;
    private static final int HAS_WEATHER = 4;
    private static final int HAS_GUST = 8;

    final ByteBuffer in;
    private final StepLength length;

    Format2Value(byte[] value, StepLength length) {
        this.length = length;
        in = Format.open(value, "farm").order(ByteOrder.BIG_ENDIAN);
    }

    Report report() {
        Forecast own = forecast();
        return new Report(
                text(),
                in.getLong(),
                flag(),
                flag(),
                own != null && own.basis().weatherIssued() != null
                        ? own.horizons().size()
                        : 0,
                optional(() -> new Conditions(real(), real(), real(), real(), real(), real(), real(), real(), real())),
                list(this::prediction),
                optional(() -> new Output(real(), flag(), real(), real(), false, Map.of())),
                own);
    }

    @Nullable
    Forecast forecast() {
        Forecast sensor = optional(this::ofSensor);
        return flag() ? ofPlant() : sensor;
    }

    Batch batch() {
        return new Batch(
                in.getLong(),
                in.getLong(),
                list(() -> new Batch.Entry(in.getChar(), in.getLong())),
                optional(this::sum));
    }

    boolean flag() {
        return in.get() != 0;
    }

    /** As {@code DataOutput} writes text without control characters. */
    String text() {
        var bytes = new byte[in.getChar()];
        in.get(bytes);
        return new String(bytes, Charset.forName("CESU-8"));
    }

    <T> List<T> list(Supplier<T> item) {
        return IntStream.range(0, in.getChar()).mapToObj(i -> item.get()).toList();
    }

    private Forecast ofSensor() {
        String id = text();
        long cutoff = in.getLong();
        String model = text();
        Status status = Status.valueOf(text());
        float speed = real();
        float direction = real();
        List<Horizon> horizons = horizons(cutoff, this::horizon);
        int period = in.getInt();
        boolean isSpike = !flag();
        var measured = new Measured(
                Map.of(Target.SPEED, speed, Target.GUST, real(), Target.POWER, real()), direction, isSpike);
        int neighbours = in.getInt();
        Instant issued = horizons.stream()
                .flatMap(at -> Stream.ofNullable(at.weather()))
                .map(RunBasis::issued)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Forecast(
                id,
                length.startOf(cutoff),
                length,
                period,
                status,
                new Basis(model, optional(this::text), issued, neighbours, 0, List.of(), Float.NaN),
                measured,
                horizons);
    }

    private Forecast ofPlant() {
        String id = text();
        long cutoff = in.getLong();
        String model = text();
        Status status = Status.valueOf(text());
        var measured = Measured.ofPower(real());
        List<Horizon> horizons =
                horizons(cutoff, target -> new Horizon(target, Map.of(Target.POWER, estimate(false)), null, null));
        int period = in.getInt();
        Instant issued = optional(this::time);
        int neighbours = in.getInt();
        int members = in.getInt();
        List<String> missing = list(this::text);
        return new Forecast(
                id,
                length.startOf(cutoff),
                length,
                period,
                status,
                new Basis(model, optional(this::text), issued, neighbours, members, missing, Float.NaN),
                measured,
                horizons);
    }

    private List<Horizon> horizons(long cutoff, Function<Instant, Horizon> reader) {
        return IntStream.rangeClosed(1, in.getChar())
                .mapToObj(horizon -> reader.apply(length.startOf(cutoff + horizon)))
                .toList();
    }

    private Horizon horizon(Instant target) {
        int parts = in.get();
        Map<Target, Estimate> estimates = new EnumMap<>(Target.class);
        Estimate speed = estimate(false);
        if ((parts & HAS_POWER) != 0) {
            estimates.put(Target.POWER, estimate(false));
        }
        estimates.put(
                Target.SPEED,
                new Estimate(speed.expected(), speed.quantiles(), exceedances((parts & HAS_THRESHOLDS) != 0)));
        RunBasis weather = (parts & HAS_WEATHER) == 0 ? null : new RunBasis(time(), real(), real());
        if ((parts & HAS_GUST) != 0) {
            estimates.put(Target.GUST, estimate((parts & HAS_THRESHOLDS) != 0));
        }
        return new Horizon(target, estimates, weather, null);
    }

    private Estimate estimate(boolean hasThresholds) {
        return new Estimate(real(), Estimate.Quantiles.of(floats(7)), exceedances(hasThresholds));
    }

    private List<Estimate.Exceedance> exceedances(boolean hasThresholds) {
        return hasThresholds ? list(() -> new Estimate.Exceedance(real(), real())) : List.of();
    }

    private Prediction prediction() {
        int horizons = in.getChar();
        Target target = Target.ofCode(in.get());
        float measured = real();
        double[] expected =
                IntStream.range(0, horizons).mapToDouble(i -> real()).toArray();
        double[] widths = IntStream.range(0, horizons).mapToDouble(i -> real()).toArray();
        Scale ofPower = Scale.ofPower(real(), real());
        Scale scale = List.of(Scale.SPEED, Scale.GUST, ofPower).get(target.code());
        return new Prediction(target, scale, measured, expected, widths, List.of(), List.of(), flag());
    }

    private Sum sum() {
        int horizons = in.getChar();
        return new Sum(
                in.getInt(),
                in.getInt(),
                list(this::text),
                real(),
                real(),
                floats(horizons),
                floats(horizons),
                real(),
                real(),
                flag(),
                in.getInt(),
                optional(this::time),
                flag(),
                optional(this::text),
                false,
                List.of());
    }

    private float real() {
        return in.getFloat();
    }

    private float[] floats(int count) {
        var values = new float[count];
        in.asFloatBuffer().get(values);
        in.position(in.position() + Float.BYTES * count);
        return values;
    }

    private Instant time() {
        return Instant.ofEpochMilli(in.getLong());
    }

    private <T> @Nullable T optional(Supplier<T> item) {
        return flag() ? item.get() : null;
    }
}
