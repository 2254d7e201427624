package windsift.backtest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.farm.FarmForecaster;
import windsift.farm.FarmListener;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.stage.Score;
import windsift.state.Storage;

/** Takes a farm's members through their histories side by side, and their reports through each model's farm stage. */
final class FarmReplay {
    /** Bounds the heap: about so many horizons of all members' forecasts are in hand at once. */
    private static final int MOST_HORIZONS_IN_HAND = 200_000;

    private static final int LEAST_BLOCK_READINGS = 4;

    private final int blockReadings;
    private final List<SeriesReplay> members;
    private final Map<String, SeriesReplay> memberById;
    private final List<Lane> lanes = new ArrayList<>();
    private final Scorer total;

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
        total = new Scorer(setup, farmId, settings, unscoredSteps, Kind.TOTAL);
        setup.plan()
                .models()
                .forEach(model -> lanes.add(new Lane(lanes.size(), farmId, settings.with("model", model))));
    }

    List<SeriesResult> run() {
        for (List<SeriesReplay> due = due(); !due.isEmpty(); due = due()) {
            Parallel.forEach(due, member -> member.feedBlock(blockReadings));
            Parallel.forEach(lanes, Lane::work);
            Parallel.forEach(members, SeriesReplay::settle);
            total.settle();
        }
        List<List<SeriesResult>> byMember =
                members.stream().map(SeriesReplay::finish).toList();
        SeriesResult sum = total.finish().get(0);
        sum.addUpCapacity(byMember.stream()
                .flatMap(results ->
                        results.stream().filter(one -> one.kind().isPower()).limit(1))
                .toList());
        return Stream.concat(
                        byMember.stream().flatMap(List::stream), Stream.of(sum).filter(one -> one.steps() > 0))
                .toList();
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
                member.takeExcerpts(model, excerpt -> farm.keep(member.id(), excerpt));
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
            boolean hasWorked;
            do {
                hasWorked = farm.relearn() || farm.workIfComplete() > 0;
            } while (hasWorked);
            long share = (ModelReplay.threadNanos() - start) / members.size();
            members.forEach(member -> member.charge(model, share));
        }

        @Override
        public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
            SeriesReplay member = memberById.get(forecast.id());
            if (member == null) {
                total.add(model, forecast);
            } else {
                member.add(model, forecast);
            }
        }
    }
}
