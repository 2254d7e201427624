package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import windsift.farm.FarmForecaster;
import windsift.farm.FarmListener;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.forecast.Settings;
import windsift.output.TargetForecast;
import windsift.stage.Score;
import windsift.state.Storage;
import windsift.wire.RecordMapper;

/** Takes a farm's members through their histories side by side, and their reports through each model's farm stage. */
final class FarmReplay {
    /** Bounds the heap: about so many horizons of all members' forecasts are in hand at once. */
    private static final int MOST_HORIZONS_IN_HAND = 200_000;

    private static final int LEAST_BLOCK_READINGS = 4;

    private final int blockReadings;
    private final List<SeriesReplay> members;
    private final Map<String, SeriesReplay> memberById;
    private final List<Lane> lanes = new ArrayList<>();
    private final TargetRun total;

    /** The members are in the order of their ids, and have the same step. */
    FarmReplay(Backtest.Setup setup, String farmId, List<SeriesReplay> members) {
        this.members = members;
        memberById = members.stream().collect(Collectors.toMap(SeriesReplay::id, member -> member));
        Settings settings = members.get(0).settings();
        int horizonsAStep =
                members.size() * settings.horizon() * setup.plan().models().size();
        blockReadings = Math.max(
                LEAST_BLOCK_READINGS, Math.min(SeriesReplay.BLOCK_READINGS, MOST_HORIZONS_IN_HAND / horizonsAStep));
        long unscoredSteps =
                members.stream().mapToLong(SeriesReplay::unscoredSteps).max().orElseThrow();
        total = new TargetRun(setup, farmId, TargetResult.Kind.TOTAL, settings, unscoredSteps);
        setup.plan()
                .models()
                .forEach(model -> lanes.add(new Lane(lanes.size(), farmId, settings.with("model", model))));
    }

    List<Results> run() {
        for (List<SeriesReplay> due = due(); !due.isEmpty(); due = due()) {
            Parallel.forEach(due, member -> member.feedBlock(blockReadings));
            Parallel.forEach(lanes, Lane::work);
            Parallel.forEach(members, SeriesReplay::settle);
            total.settle();
        }
        List<Results> results =
                new ArrayList<>(members.stream().map(SeriesReplay::finish).toList());
        TargetResult sum = total.finish();
        sum.addUpCapacity(results.stream()
                .flatMap(member -> member.targets().stream()
                        .filter(target -> target.kind().isPower())
                        .limit(1))
                .toList());
        results.add(new Results(List.of(), sum.hasForecasts() ? List.of(sum) : List.of()));
        return results;
    }

    /** Those that are not far ahead of the slowest, so that few reports have to wait. */
    private List<SeriesReplay> due() {
        List<SeriesReplay> unfinished =
                members.stream().filter(SeriesReplay::hasReadingsLeft).toList();
        long slowest = unfinished.stream()
                .mapToLong(SeriesReplay::lastReportedStep)
                .min()
                .orElse(0);
        return unfinished.stream()
                .filter(member -> member.lastReportedStep() < slowest + blockReadings / 2)
                .toList();
    }

    /** One model's farm stage. */
    private final class Lane implements FarmListener {
        private final int model;
        private final FarmForecaster farm;

        Lane(int model, String farmId, Settings settings) {
            this.model = model;
            farm = new FarmForecaster(
                    farmId, members.stream().map(SeriesReplay::id).toList(), settings, Storage.inMemory(), this);
        }

        void work() {
            long start = ModelReplay.threadNanos();
            for (SeriesReplay member : members) {
                // As if each came when its step ended: a file has no wrong clock to wait out.
                member.takeReports(
                        model,
                        report -> farm.add(
                                report,
                                member.settings()
                                        .step()
                                        .startOf(report.step() + 1)
                                        .toEpochMilli()));
                if (!member.hasReadingsLeft()) {
                    farm.markEnded(member.id());
                }
            }
            int served;
            do {
                served = farm.workIfComplete();
            } while (served > 0);
            long share = (ModelReplay.threadNanos() - start) / members.size();
            members.forEach(member -> member.charge(model, share));
        }

        @Override
        public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
            requireNonNull(memberById.get(forecast.sensorId())).add(model, forecast);
        }

        @Override
        public void onPower(PlantForecast forecast, boolean isNew) {
            SeriesReplay meter = memberById.get(forecast.id());
            if (meter == null) {
                total.add(model, TargetForecast.of(RecordMapper.toRecord(forecast)));
            } else {
                meter.add(model, forecast);
            }
        }
    }
}
