package windsift.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import windsift.journal.JournalEntry;
import windsift.model.Past;
import windsift.pipeline.Blueprint;
import windsift.pipeline.Draft;
import windsift.pipeline.IdModel;
import windsift.plant.Terms;
import windsift.state.Memory;
import windsift.step.EvenSeries;
import windsift.step.Reading;
import windsift.step.Step;
import windsift.step.StepCloser;
import windsift.step.StuckDetector;

/**
 * Forecasts as the papers make them: the whole series is decomposed, models are fitted once to its first 70%, and the
 * rest is forecast. A mode's value then depends on later readings, so <b>this looks ahead and is impossible live</b>. It is
 * here to show how large that advantage is.
 */
public final class PaperProtocol {
    private static final int TRAINING_PERCENT = 70;

    private PaperProtocol() {}

    /** One for each step after the training part. Readings that cannot be used are skipped. */
    public static List<Report> reports(String sensorId, Settings settings, List<Reading> readings, Instant now) {
        List<Step> steps = stepsOf(sensorId, readings, settings, now);
        if (steps.size() < 2) {
            return List.of();
        }
        NavigableMap<Long, Double> speeds = new TreeMap<>();
        steps.forEach(step -> speeds.put(step.index(), (double) step.speed()));
        int training = (int) ((long) steps.size() * TRAINING_PERCENT / 100);
        var hindsight = new Past.Hindsight(
                EvenSeries.of(speeds, settings.maxGap()),
                steps.get(training - 1).index());
        var model = IdModel.scratch(new Blueprint(
                sensorId, settings.forModel(), settings.powerCurveOf(sensorId), settings::farms, hindsight));
        var detector = new StuckDetector(Memory.scratch(), settings.step());
        var maker = new ForecastMaker(sensorId, settings);
        List<Report> reports = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            JournalEntry entry = JournalEntry.of(steps.get(i), false, 1, false).judgedBy(detector);
            Draft draft = model.advance(entry.closed(), Terms.NONE);
            if (i >= training) {
                reports.add(maker.report(entry, false, draft));
            }
        }
        return reports;
    }

    private static List<Step> stepsOf(String sensorId, List<Reading> readings, Settings settings, Instant now) {
        NavigableMap<Long, Step> steps = new TreeMap<>();
        StepCloser.Listener listener = (step, isSpike, again) -> {
            if (step.hasSpeed() && !isSpike) {
                steps.putIfAbsent(step.index(), step);
            }
        };
        var closer = new StepCloser(settings.timing(), settings.stampsOf(sensorId), Memory.scratch());
        readings.forEach(reading -> closer.accept(reading, now, listener));
        closer.flush(listener);
        return List.copyOf(steps.values());
    }
}
