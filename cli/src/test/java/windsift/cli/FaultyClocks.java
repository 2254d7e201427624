package windsift.cli;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.farm.FarmForecaster;
import windsift.farm.FarmListener;
import windsift.forecast.Forecast;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.plant.Farms;
import windsift.stage.Score;
import windsift.state.Storage;
import windsift.step.Verdict;
import windsift.targets.Target;
import windsift.wire.PlainJson;
import windsift.wire.RecordMapper;

/**
 * Two farms whose members' clocks go wrong at random, one with a live feed and one with a feed of the past. The same readings
 * go through the core in this process, member after member, which gives what the stream must publish.
 */
final class FaultyClocks implements FarmListener {
    private static final List<String> FARMS = List.of("clocks-live", "clocks-past");
    private static final int MEMBERS = 3;

    /** A fault is over this many steps before a part ends, so that no farm is left waiting for the next part. */
    private static final int SOUND_STEPS = 20;

    enum Fault {
        LEAP,
        OFFSET,
        SILENCE,
        BACKLOG
    }

    final List<WindForecast> forecasts = new ArrayList<>();
    final List<WindPowerForecast> totals = new ArrayList<>();
    final List<String> rejections = new ArrayList<>();
    final Map<Fault, Integer> counts = new EnumMap<>(Fault.class);

    private final Random random;
    private final Settings settings;
    private final Map<String, FarmForecaster> farms = new HashMap<>();
    private final Map<String, SensorForecaster> members = new HashMap<>();

    /** A step's reading, as it is stamped and when it is sent. */
    private record Sent(int step, Instant stamp, Instant arrival) {}

    FaultyClocks(Settings settings, long seed) {
        this.settings = settings;
        random = new Random(seed);
        FARMS.forEach(id -> farms.put(
                id, new FarmForecaster(id, settings.withFarms(Farms.of(id, membersOf(id))), Storage.inMemory(), this)));
    }

    static boolean has(String text) {
        return text.contains("clocks-");
    }

    static List<String> rowsOfFarmsFile() {
        return FARMS.stream()
                .flatMap(id -> membersOf(id).stream().map(member -> id + "," + member))
                .toList();
    }

    private static List<String> membersOf(String farm) {
        return IntStream.range(0, MEMBERS).mapToObj(place -> farm + "-" + place).toList();
    }

    /** Sends some steps, in which each member but the first has a fault. */
    @SuppressWarnings("FutureReturnValueIgnored") // A reading that is not sent shows in the comparison.
    void send(Cluster cluster, int from, int until) {
        try (var producer = cluster.producer(new StringSerializer())) {
            for (String farm : FARMS) {
                boolean isLive = farm.endsWith("live");
                for (String id : membersOf(farm)) {
                    for (Sent sent : id.endsWith("0") ? sound(from, until) : faulty(from, until, isLive)) {
                        double speed = 8 + 3 * Math.sin(sent.step() / 9.0) + random.nextDouble();
                        var reading =
                                new WindReading(id, sent.stamp(), speed, 250.0, 600.0, 1.4 * speed, 90 * speed, null);
                        Instant arrival = isLive ? sent.arrival() : Instant.now();
                        producer.send(new ProducerRecord<>(
                                cluster.readingsTopic(), null, arrival.toEpochMilli(), id, PlainJson.write(reading)));
                        expect(farm, reading, arrival);
                    }
                }
            }
        }
    }

    private static List<Sent> sound(int from, int until) {
        return IntStream.range(from, until)
                .mapToObj(step -> new Sent(step, Run.timeOf(step), Run.timeOf(step + 1)))
                .collect(Collectors.toList());
    }

    private List<Sent> faulty(int from, int until, boolean isLive) {
        List<Sent> all = sound(from, until);
        Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
        counts.merge(fault, 1, Integer::sum);
        int length = 1 + random.nextInt(fault == Fault.LEAP ? 4 : 20);
        int start = 15 + random.nextInt(all.size() - SOUND_STEPS - length - 14);
        List<Sent> struck = all.subList(start, start + length);
        long seconds = fault == Fault.OFFSET
                ? random.nextInt(900) - 300
                : 600L * (isLive ? 4 + random.nextInt(4) : 20 + random.nextInt(200));
        switch (fault) {
            case LEAP, OFFSET ->
                struck.replaceAll(it -> new Sent(it.step(), it.stamp().plusSeconds(seconds), it.arrival()));
            case SILENCE -> struck.clear();
            case BACKLOG -> {
                Instant back = all.get(start + length).arrival();
                struck.replaceAll(it -> new Sent(it.step(), it.stamp(), back));
                Collections.reverse(all.subList(start, start + length + 1));
            }
        }
        return all;
    }

    private void expect(String farmId, WindReading reading, Instant arrival) {
        FarmForecaster farm = farms.get(farmId);
        String id = reading.getSensorId().toString();
        SensorForecaster member = members.computeIfAbsent(
                id, absent -> new SensorForecaster(id, settings.withFarms(Farms.of("farm", List.of(id)))));
        SensorForecaster.Outcome outcome = member.accept(RecordMapper.toCore(reading), arrival);
        outcome.reports().forEach(report -> farm.add(report, System.currentTimeMillis()));
        member.save();
        Stream.of(outcome.heldWasStray() ? Verdict.STRAY_TIME : Verdict.USED, outcome.verdict())
                .filter(Verdict::isRejection)
                .forEach(verdict -> rejections.add(verdict.name().toLowerCase(Locale.ROOT) + " " + id));
        int served;
        do {
            served = farm.workIfComplete();
        } while (served > 0);
    }

    @Override
    public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
        if (forecast.has(Target.SPEED)) {
            forecasts.add(RecordMapper.toRecord(forecast));
        } else {
            totals.add(RecordMapper.toPowerRecord(forecast));
        }
    }
}
