package windsift.forecast;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast.Basis;
import windsift.forecast.Forecast.Horizon;
import windsift.forecast.Forecast.Measured;
import windsift.journal.JournalEntry;
import windsift.model.Predictor;
import windsift.pipeline.Draft;
import windsift.pipeline.Output;
import windsift.stage.link.PowerCurve;
import windsift.step.Health;
import windsift.targets.Distribution;
import windsift.targets.Prediction;
import windsift.targets.RunBasis;
import windsift.targets.Status;
import windsift.targets.Target;

/** Turns what comes out of one id's stages into what is published. A farm uses it too. */
public final class ForecastMaker {
    private final String id;
    private final Settings settings;
    private final @Nullable PowerCurve curve;

    public ForecastMaker(String id, Settings settings) {
        this.id = id;
        this.settings = settings;
        curve = settings.powerCurveOf(id);
    }

    public Report report(JournalEntry entry, boolean isFirst, Draft draft) {
        Forecast own = draft.predictions().isEmpty() ? null : forecast(entry, draft);
        return new Report(
                id,
                entry.index(),
                entry.silent(),
                isFirst,
                own == null ? 0 : draft.predictions().get(0).runReach(),
                draft.conditions(),
                draft.predictions().stream().map(Prediction::reported).toList(),
                draft.output(),
                own);
    }

    /** An id's own forecast after a correction from some neighbours. The power of a plant that may be held back without notice stays as it is. */
    public Forecast corrected(Forecast own, @Nullable Output output, List<Prediction> predictions, int neighbours) {
        boolean isHeldBack = predictions.stream().anyMatch(Prediction::isHeldBack);
        List<Horizon> horizons = IntStream.range(0, own.horizons().size())
                .mapToObj(i -> {
                    Horizon before = own.horizons().get(i);
                    if (isHeldBack && predictions.size() == 1) {
                        return before;
                    }
                    var after = new Horizon(
                            before.target(),
                            estimatesAt(i, predictions, own.basis().capacityKw()),
                            before.weather(),
                            null);
                    return isHeldBack ? after.delivering(before.of(Target.POWER), before.restraint()) : after;
                })
                .toList();
        Basis basis = own.basis();
        var corrected = new Forecast(
                id,
                own.cutoff(),
                own.step(),
                own.periodSteps(),
                own.status(),
                new Basis(
                        basis.model(),
                        basis.standsInFor(),
                        basis.weatherIssued(),
                        neighbours,
                        0,
                        List.of(),
                        basis.capacityKw()),
                own.measured(),
                horizons);
        return isHeldBack || output == null
                ? corrected
                : new Limiter(id, output.highest())
                        .under(
                                corrected,
                                horizon -> own.horizons().get(horizon - 1).limits());
    }

    /** The horizons of a forecast from a step. */
    public List<Horizon> horizons(long step, List<Prediction> predictions, float capacityKw) {
        Prediction first = predictions.get(0);
        return IntStream.rangeClosed(1, first.horizons())
                .mapToObj(horizon -> new Horizon(
                        settings.step().startOf(step + horizon),
                        estimatesAt(horizon - 1, predictions, capacityKw),
                        first.runAt(horizon),
                        restraintAt(horizon - 1, predictions)))
                .toList();
    }

    /** Only the power is ever held back. */
    private static @Nullable Restraint restraintAt(int index, List<Prediction> predictions) {
        Prediction last = predictions.get(predictions.size() - 1);
        if (!last.isHeldBack()) {
            return null;
        }
        Distribution delivered = last.distributions().get(index);
        return new Restraint(
                (float) Math.max(last.expected()[index], delivered.expected()),
                Float.NaN,
                Map.of(),
                delivered.hasTwoModes());
    }

    private Forecast forecast(JournalEntry entry, Draft draft) {
        Instant newestRun = draft.predictions().get(0).runs().stream()
                .filter(Objects::nonNull)
                .map(RunBasis::issued)
                .max(Comparator.naturalOrder())
                .orElse(null);
        String model = draft.status() == Status.FALLBACK
                ? Predictor.PERSISTENCE
                : requireNonNullElse(draft.standIn(), settings.model());
        Output output = draft.output();
        float capacityKw = output != null && output.isRated() ? output.highest() : Float.NaN;
        var free = new Forecast(
                id,
                settings.step().startOf(entry.index()),
                settings.step(),
                entry.periodSteps(),
                draft.status(),
                new Basis(
                        model,
                        draft.standIn() == null ? null : settings.model(),
                        newestRun,
                        0,
                        0,
                        List.of(),
                        capacityKw),
                new Measured(draft.measured(), (float) entry.step().direction(), entry.health() == Health.SPIKE),
                horizons(entry.index(), draft.predictions(), capacityKw));
        return output == null ? free : new Limiter(id, output.highest()).under(free, draft.terms()::at);
    }

    private Map<Target, Estimate> estimatesAt(int index, List<Prediction> predictions, float capacityKw) {
        Distribution first = predictions.get(0).distributions().get(index);
        Map<Target, Estimate> estimates = new EnumMap<>(Target.class);
        for (Prediction prediction : predictions) {
            Distribution own = prediction.distributions().get(index);
            estimates.put(
                    prediction.target(),
                    switch (prediction.target()) {
                        case SPEED -> Estimate.of(own, settings.thresholds());
                        // A gust is never below its step's mean speed, although the two are learned apart.
                        case GUST -> Estimate.of(own.atLeast(first), settings.thresholds());
                        case POWER -> Estimate.of(own, List.of());
                    });
        }
        if (curve != null && !estimates.containsKey(Target.POWER)) {
            Estimate power = Estimate.of(curve.kilowattsFor(first), List.of());
            estimates.put(
                    Target.POWER,
                    capacityKw < curve.highest() ? power.through(kilowatts -> Math.min(kilowatts, capacityKw)) : power);
        }
        return estimates;
    }
}
