package windsift.stream.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.message.MessageDecoder;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.journal.Excerpt;
import windsift.journal.ForecasterHost;
import windsift.journal.RebuildCause;
import windsift.schedule.Schedule;
import windsift.state.Format;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.upgrade.SensorUpgrade;
import windsift.wire.ForecastWriter;
import windsift.wire.ReleasedSchemas;

/** The forecasters of one task's sensors. The stores are the truth: the heap, the snapshots and the packs only save time. */
public final class SensorStates {
    private static final Logger LOG = LoggerFactory.getLogger(SensorStates.class);

    private static final String HELD = "held";
    private static final String CLASSIC_OPC = "classic";
    private static final String LATEST = "latest";
    private static final String LATEST_POWER = "latest.power";
    private static final MessageDecoder<WindForecast> FORECASTS = ReleasedSchemas.forecastDecoder();
    private static final MessageDecoder<WindPowerForecast> POWERS = ReleasedSchemas.powerDecoder();

    private final ForecasterCache cache;

    private final SnapshotFiles snapshots;
    private final ChunkPacks packs;
    private final Function<String, RunSource> runs;
    private final BooleanSupplier hasTime;
    private final BiConsumer<String, RebuildCause> onRebuild;
    private final BiConsumer<String, FarmInput> toFarm;
    private final Consumer<Schedule> onSchedule;
    private final Map<Section, KeyValueStore<String, byte[]>> stores = new EnumMap<>(Section.class);

    /**
     * Opens a task's stores.
     *
     * @param runs gives a sensor's weather runs
     * @param hasTime whether a model may learn a past step now
     * @param onRebuild hears the id of each sensor whose model is rebuilt, and why
     */
    public SensorStates(
            ForecasterCache cache,
            ProcessingContext context,
            Function<String, RunSource> runs,
            BooleanSupplier hasTime,
            BiConsumer<String, RebuildCause> onRebuild,
            BiConsumer<String, FarmInput> toFarm,
            Consumer<Schedule> onSchedule) {
        this.onSchedule = onSchedule;
        this.toFarm = toFarm;

        this.cache = cache;
        this.runs = runs;
        this.hasTime = hasTime;
        this.onRebuild = onRebuild;
        snapshots = new SnapshotFiles(context.stateDir().toPath());
        packs = new ChunkPacks(context.stateDir().toPath());
        for (Section section : Section.values()) {
            stores.put(section, context.getStateStore(SensorStores.nameOf(section)));
        }
    }

    /** A sensor's forecaster, for the caller alone until it is {@link #save saved}. */
    public SensorForecaster load(String id) {
        return cache.take(
                snapshots,
                id,
                settings -> new SensorForecaster(
                        id, settings, SensorUpgrade.of(storageOf(id), settings), hostOf(id), runs.apply(id)));
    }

    /** Writes a forecaster's changes, and hands it back. The caller must not use it afterwards. */
    public void save(String id, SensorForecaster forecaster) {
        forecaster.save();
        packs.close(id, !cache.putBack(snapshots, id, forecaster));
    }

    public boolean has(String id) {
        return SensorForecaster.isOn(storageOf(id));
    }

    /** Drops a sensor's last forecast, and what only saves time. */
    public void unload(String id) {
        cache.discard(snapshots, id);
        snapshots.delete(id);
        packs.delete(id);
        storageOf(id).delete(Section.CURRENT, LATEST);
        storageOf(id).delete(Section.CURRENT, LATEST_POWER);
    }

    public void erase(String id) {
        unload(id);
        SensorForecaster.erase(storageOf(id));
        storageOf(id).delete(Section.CURRENT, CLASSIC_OPC);
        release(id);
    }

    /** Keeps the original of a held reading, or of a further part of it, in case it has to be rejected. */
    public void hold(String id, DecodedReading decoded) {
        storageOf(id).put(Section.CURRENT, heldName(held(id).size()), DecodedReadingCodec.write(decoded));
    }

    public List<DecodedReading> held(String id) {
        return IntStream.iterate(0, part -> part + 1)
                .mapToObj(part -> storageOf(id).get(Section.CURRENT, heldName(part)))
                .takeWhile(Objects::nonNull)
                .map(DecodedReadingCodec::read)
                .toList();
    }

    public void release(String id) {
        IntStream.range(0, held(id).size()).forEach(part -> storageOf(id).delete(Section.CURRENT, heldName(part)));
    }

    /** Whether a sensor's quality codes have shown that they are classic OPC's. */
    public boolean followsClassicOpc(String id) {
        return storageOf(id).get(Section.CURRENT, CLASSIC_OPC) != null;
    }

    public void markClassicOpc(String id) {
        if (!followsClassicOpc(id)) {
            storageOf(id).put(Section.CURRENT, CLASSIC_OPC, Format.bytes(Format.allocate(0)));
        }
    }

    /** Keeps a forecast for the HTTP API, in Avro's single-object encoding, which names its schema. */
    public void keepLatest(String id, WindForecast forecast) {
        byte[] avro = ForecastWriter.asSingleObject(forecast);
        storageOf(id)
                .put(
                        Section.CURRENT,
                        LATEST,
                        Format.bytes(Format.allocate(avro.length).put(avro)));
    }

    /** The same for a meter. */
    public void keepLatest(String id, WindPowerForecast forecast) {
        try {
            ByteBuffer avro = forecast.toByteBuffer();
            storageOf(id)
                    .put(
                            Section.CURRENT,
                            LATEST_POWER,
                            Format.bytes(Format.allocate(avro.remaining()).put(avro)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The forecast that was last kept for a meter. */
    public Optional<WindPowerForecast> latestPower(String id) {
        byte[] stored = storageOf(id).get(Section.CURRENT, LATEST_POWER);
        try {
            return stored == null
                    ? Optional.empty()
                    : Optional.of(
                            POWERS.decode(Format.open(stored, LATEST_POWER).slice()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The forecast that was last kept, by this release or an earlier one. */
    public static Optional<WindForecast> latestOn(Storage storage) throws IOException {
        byte[] stored = storage.get(Section.CURRENT, LATEST);
        return stored == null
                ? Optional.empty()
                : Optional.of(FORECASTS.decode(Format.open(stored, LATEST).slice()));
    }

    public void close() {
        cache.evictAllOf(snapshots);
    }

    private static String heldName(int part) {
        return part == 0 ? HELD : HELD + part;
    }

    private ForecasterHost hostOf(String id) {
        return new ForecasterHost() {
            @Override
            public boolean hasTime() {
                return hasTime.getAsBoolean();
            }

            @Override
            public byte @Nullable [] snapshot() {
                return snapshots.read(id);
            }

            @Override
            public void onRebuild(RebuildCause cause) {
                onRebuild.accept(id, cause);
            }

            @Override
            public void onDamage(String part) {
                LOG.warn("The part {} of the history of {} is damaged, and is left out. The rest is used.", part, id);
            }

            @Override
            public void share(String farmId, Excerpt excerpt) {
                toFarm.accept(farmId, new FarmInput.Kept(id, excerpt));
            }

            @Override
            public void onSchedule(Schedule schedule) {
                onSchedule.accept(schedule);
            }
        };
    }

    private Storage storageOf(String id) {
        return new Storage() {
            @Override
            public byte @Nullable [] get(Section section, String name) {
                Supplier<byte @Nullable []> stored = () -> store(section).get(SensorStores.key(id, name));
                return SensorForecaster.isChunkOfModel(section, name)
                        ? packs.get(id, section + name, stored)
                        : stored.get();
            }

            @Override
            public void put(Section section, String name, byte[] value) {
                write(section, name, value);
            }

            @Override
            public void delete(Section section, String name) {
                // Unlike the store's delete, this does not read the old value first.
                write(section, name, null);
            }

            private void write(Section section, String name, byte @Nullable [] value) {
                if (SensorForecaster.isChunkOfModel(section, name)) {
                    packs.invalidate(id);
                }
                store(section).put(SensorStores.key(id, name), value);
            }
        };
    }

    private KeyValueStore<String, byte[]> store(Section section) {
        return requireNonNull(stores.get(section));
    }
}
