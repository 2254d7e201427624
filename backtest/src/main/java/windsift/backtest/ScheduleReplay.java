package windsift.backtest;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.TreeMap;
import windsift.avro.WindSchedule;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.schedule.Schedule;
import windsift.schedule.UsualPower;
import windsift.step.StepLength;
import windsift.targets.Target;
import windsift.wire.ScheduleCsv;
import windsift.wire.ScheduleMapper;

/** Holds one id's schedules until it is known what was delivered. It then writes them, and scores those that were made after the warm-up. */
final class ScheduleReplay {
    private final Backtest.Setup setup;
    private final Settings settings;
    private final StepLength length;
    private final ScheduleScores scores;
    private final Deque<Schedule> waiting = new ArrayDeque<>();
    private final NavigableMap<Long, Float> measuredKw = new TreeMap<>();
    private long unscoredSteps;
    private Instant warmAt = Instant.MIN;

    ScheduleReplay(Backtest.Setup setup, String id, Settings settings, long unscoredSteps) {
        this.setup = setup;
        this.settings = settings;
        this.unscoredSteps = unscoredSteps;
        length = settings.step();
        scores = new ScheduleScores(id, settings);
    }

    /** Each comes before the steps of its day. */
    void add(Schedule schedule) {
        waiting.add(schedule);
    }

    void add(Forecast forecast) {
        warmAt = unscoredSteps-- > 0 ? forecast.cutoff() : warmAt;
        while (!waiting.isEmpty() && !waiting.element().end().isAfter(forecast.cutoff())) {
            settle(waiting.remove());
        }
        float kilowatts = forecast.measured().of(Target.POWER);
        if (!waiting.isEmpty() && !Float.isNaN(kilowatts)) {
            measuredKw.put(length.indexOf(forecast.cutoff()), kilowatts);
        }
    }

    ScheduleScores finish() {
        waiting.forEach(this::settle);
        return scores;
    }

    private void settle(Schedule schedule) {
        Instant gate = schedule.call().gate();
        WindSchedule record = ScheduleMapper.toRecord(schedule, settings, gate, false);
        setup.schedules()
                .accept(
                        schedule.id(),
                        ScheduleCsv.USUAL.rows(
                                record,
                                period -> ScheduleCsv.deliveredIn(
                                        period.getStart(), period.getEnd(), measuredKw, length)));
        if (unscoredSteps <= 0 && gate.isAfter(warmAt)) {
            scores.add(schedule, record, measuredKw);
        }
        measuredKw.headMap(length.indexOf(gate.minus(UsualPower.MEMORY))).clear();
    }
}
