package windsift.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.jspecify.annotations.Nullable;
import windsift.alert.Rules;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;
import windsift.cluster.Cluster;
import windsift.cluster.Learning;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.stream.StageOutput.Rejected;
import windsift.stream.StageOutput.Result;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.FarmInput;
import windsift.stream.store.FarmInputCodec;
import windsift.stream.store.FarmStore;
import windsift.stream.store.SensorInput;
import windsift.stream.store.SensorInputCodec;
import windsift.stream.store.SensorStores;
import windsift.wire.AlertRecords;
import windsift.wire.PlainJson;
import windsift.wire.PublishedForecasts;
import windsift.wire.Purpose;
import windsift.wire.Records;

/**
 * The path from readings, weather runs and limits to forecasts.
 *
 * <pre>
 * readings → decode, check ─┬→ by sensor → close steps → models → + weather ─┬──────────────────────────────→ forecasts
 * weather  → decode, check ─┤                   │                            └→ by farm → + neighbours → total → power
 * limits   → decode, check ─┘                   │                                  ↑─── to its portfolio ───┘
 *                  └→ rejected ←────────────────┘
 *
 * forecasts, power → by id, in the farms' tasks → rules → alerts
 * </pre>
 *
 * The DSL's windows are not used. Their time is shared by all keys of a partition, so one sensor's fast clock would make
 * the others' readings late.
 */
final class ForecastTopology {

    private ForecastTopology() {}

    /** The processors. */
    record Stages(
            ProcessorSupplier<byte[], byte[], String, StageOutput<SensorInput>> decodeReadings,
            ProcessorSupplier<byte[], byte[], String, StageOutput<SensorInput>> decodeNotices,
            ProcessorSupplier<String, SensorInput, String, StageOutput<WindForecast>> sensor,
            ProcessorSupplier<String, FarmInput, String, StageOutput<WindForecast>> farm,
            ProcessorSupplier<String, Rejection, byte[], byte[]> reject) {}

    static Topology of(Cluster cluster, Settings settings, Supplier<Rules> rules, Stages stages) {
        var builder = new StreamsBuilder();
        var bySensor = keyed(SensorStores.BY_SENSOR, SensorInputCodec.serde(), cluster)
                .withStreamPartitioner(farmsToAll(settings));
        var byFarm = keyed(FarmStore.BY_FARM, FarmInputCodec.serde(settings.step()), cluster);
        var asBytes = Produced.with(Serdes.ByteArray(), Serdes.ByteArray());

        var readings = builder.stream(cluster.readingsTopic(), rawRecords()).process(stages.decodeReadings());

        var orders = builder.stream(Cluster.ordersTopic(cluster.applicationId()), rawRecords())
                .process(OrderProcessor::new);
        var decoded = readings.merge(orders);
        for (String topic : cluster.noticeTopics()) {
            decoded = decoded.merge(builder.stream(topic, rawRecords()).process(stages.decodeNotices()));
        }
        var sensors = results(decoded).repartition(bySensor).process(stages.sensor(), SensorStores.addTo(builder));
        var farms = farmInputs(sensors).repartition(byFarm).process(stages.farm(), FarmStore.addTo(builder));

        sharedRuns(sensors)
                .to(
                        SensorStores.repartitionTopic(cluster.applicationId()),
                        Produced.with(Serdes.String(), SensorInputCodec.serde(), farmsToAll(settings)));
        // A merge would make one task of the sensors' and the farms'.
        for (var inputs :
                List.of(farmInputs(farms), watched(sensors, settings, rules), watched(farms, settings, rules))) {
            inputs.to(
                    FarmStore.repartitionTopic(cluster.applicationId()),
                    Produced.with(Serdes.String(), FarmInputCodec.serde(settings.step())));
        }
        publishAlerts(farms, cluster);
        for (var stage : List.of(sensors, farms)) {
            publish(stage, cluster);
            if (!settings.market().gates().isEmpty()) {
                publishSchedules(stage, cluster);
            }
        }
        rejections(decoded).process(stages.reject()).to(cluster.rejectedTopic(), asBytes);
        rejections(sensors).process(stages.reject()).to(cluster.rejectedTopic(), asBytes);
        return builder.build();
    }

    /** The topics that it reads, its own included. */
    static List<String> inputsOf(Cluster cluster, String applicationId) {
        List<String> inputs = new ArrayList<>(List.of(
                cluster.readingsTopic(),
                Cluster.ordersTopic(applicationId),
                SensorStores.repartitionTopic(applicationId),
                FarmStore.repartitionTopic(applicationId)));
        inputs.addAll(cluster.noticeTopics());
        return inputs;
    }

    private static void publish(KStream<String, StageOutput<WindForecast>> stage, Cluster cluster) {
        Records records = cluster.records();
        results(stage).to(cluster.forecastsTopic(), Produced.with(Serdes.String(), records.forecasts()));
        cluster.powerTopic()
                .ifPresent(topic -> powers(stage).to(topic, Produced.with(Serdes.String(), records.powerForecasts())));
        removals(stage).to(cluster.removalsTopic(), Produced.with(Serdes.String(), Serdes.String()));
        stage.filter((id, output) -> output instanceof StageOutput.Progress)
                .mapValues(ForecastTopology::progressIn)
                .to(Learning.topicOf(cluster.applicationId()), Produced.with(Serdes.String(), Serdes.String()));
    }

    private static void publishSchedules(KStream<String, StageOutput<WindForecast>> stage, Cluster cluster) {
        stage.flatMapValues(output -> scheduleIn(output, false).stream().toList())
                .to(
                        cluster.schedulesTopic(),
                        Produced.with(Serdes.String(), cluster.records().schedules()));
        stage.filter((id, output) -> output instanceof StageOutput.Removed
                        || scheduleIn(output, true).isPresent())
                .mapValues(ForecastTopology::outlookIn)
                .to(cluster.outlooksTopic(), Produced.with(Serdes.String(), Serdes.String()));
    }

    /** The rules see what is published, and nothing else. */
    private static KStream<String, FarmInput> watched(
            KStream<String, StageOutput<WindForecast>> stage, Settings settings, Supplier<Rules> rules) {
        return stage.filter((id, output) -> rules.get().cover(id)).flatMapValues(output -> {
            Forecast forecast = output instanceof Result<WindForecast> it
                    ? PublishedForecasts.of(it.value())
                    : output instanceof StageOutput.Power<WindForecast> it
                            ? PublishedForecasts.of(it.forecast())
                            : null;
            return forecast != null || output instanceof StageOutput.Removed
                    ? List.of(new FarmInput.Watched(forecast == null ? null : forecast.with(settings.step())))
                    : List.of();
        });
    }

    private static void publishAlerts(KStream<String, StageOutput<WindForecast>> stage, Cluster cluster) {
        KStream<String, StageOutput.Alerted<WindForecast>> alerts = stage.flatMapValues(
                output -> output instanceof StageOutput.Alerted<WindForecast> it ? List.of(it) : List.of());
        alerts.filter((id, it) -> it.isChange())
                .mapValues(StageOutput.Alerted::alert)
                .to(
                        cluster.alertsTopic(),
                        Produced.with(Serdes.String(), cluster.records().alerts()));
        alerts.selectKey((id, it) -> AlertRecords.keyOf(it.alert()))
                .mapValues(ForecastTopology::riskIn)
                .to(cluster.risksTopic(), Produced.with(Serdes.String(), Serdes.String()));
    }

    private static @Nullable String riskIn(StageOutput.Alerted<WindForecast> output) {
        return output.isLast() ? null : PlainJson.write(output.alert());
    }

    private static Optional<WindSchedule> scheduleIn(StageOutput<WindForecast> output, boolean isOutlook) {
        return output instanceof StageOutput.Scheduled<WindForecast> it
                        && (it.schedule().getDay() == null) == isOutlook
                ? Optional.of(it.schedule())
                : Optional.empty();
    }

    private static @Nullable String outlookIn(StageOutput<WindForecast> output) {
        return scheduleIn(output, true).map(PlainJson::write).orElse(null);
    }

    private static @Nullable String progressIn(StageOutput<WindForecast> output) {
        return output instanceof StageOutput.Progress<WindForecast> it && it.learning() != null
                ? it.learning().toJson().toString()
                : null;
    }

    private static <T> Repartitioned<String, T> keyed(String name, Serde<T> values, Cluster cluster) {
        return Repartitioned.with(Serdes.String(), values).withName(name).withNumberOfPartitions(cluster.partitions());
    }

    /** A farm's members may be in any partition, so its runs, its limits and an order to forget it go to all. Its grid meter's readings do not. */
    @SuppressWarnings("removal") // The method is deprecated, but is the one that the interface leaves abstract.
    private static StreamPartitioner<String, SensorInput> farmsToAll(Settings settings) {
        return (topic, id, input, partitions) -> settings.farms().farmIds().contains(id)
                        && !(input instanceof DecodedReading reading && reading.purpose() != Purpose.FORGET)
                ? Optional.of(IntStream.range(0, partitions).boxed().collect(Collectors.toSet()))
                : Optional.empty();
    }

    /** A missing Kafka timestamp is no error, since the time of processing can stand in for it. */
    private static Consumed<byte[], byte[]> rawRecords() {
        return Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp()));
    }

    private static <T> KStream<String, T> results(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(output -> output instanceof Result<T> result ? List.of(result.value()) : List.of());
    }

    private static <T> KStream<String, Rejection> rejections(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(output -> output instanceof Rejected<T> it ? List.of(it.rejection()) : List.of());
    }

    private static <T> KStream<String, WindPowerForecast> powers(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(
                output -> output instanceof StageOutput.Power<T> it ? List.of(it.forecast()) : List.of());
    }

    /** The value is not null, since compaction would then drop the record. */
    private static <T> KStream<String, String> removals(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(output -> output instanceof StageOutput.Removed ? List.of("") : List.of());
    }

    private static <T> KStream<String, FarmInput> farmInputs(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(
                output -> output instanceof StageOutput.ToFarm<T> it ? List.of(it.input()) : List.of());
    }

    private static <T> KStream<String, SensorInput> sharedRuns(KStream<String, StageOutput<T>> stage) {
        return stage.flatMapValues(
                output -> output instanceof StageOutput.Shared<T> it ? List.of(it.run()) : List.of());
    }
}
