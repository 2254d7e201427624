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
                own != null && own.basis().weatherIssued() != null,
                draft.conditions(),
                draft.predictions().stream().map(Prediction::reported).toList(),
                draft.output(),
                own);
    }

    /** An id's own forecast after a correction from some neighbours. The power of a turbine that is held back stays as it is. */
    public Forecast corrected(Forecast own, List<Prediction> predictions, int neighbours) {
        List<Horizon> horizons = IntStream.range(0, own.horizons().size())
                .mapToObj(i -> {
                    Horizon before = own.horizons().get(i);
                    Map<Target, Estimate> estimates = estimatesAt(i, predictions);
                    predictions.stream()
                            .filter(Prediction::isHeldBack)
                            .forEach(held -> estimates.put(held.target(), before.of(held.target())));
                    return new Horizon(before.target(), estimates, before.weather());
                })
                .toList();
        Basis basis = own.basis();
        return new Forecast(
                id,
                own.cutoff(),
                own.step(),
                own.periodSteps(),
                own.status(),
                new Basis(basis.model(), basis.standsInFor(), basis.weatherIssued(), neighbours, 0, List.of()),
                own.measured(),
                horizons);
    }

    /** The horizons of a forecast from a step. */
    public List<Horizon> horizons(long step, List<Prediction> predictions) {
        Prediction first = predictions.get(0);
        return IntStream.rangeClosed(1, first.horizons())
                .mapToObj(horizon -> new Horizon(
                        settings.step().startOf(step + horizon),
                        estimatesAt(horizon - 1, predictions),
                        first.runAt(horizon)))
                .toList();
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
        return new Forecast(
                id,
                settings.step().startOf(entry.index()),
                settings.step(),
                entry.periodSteps(),
                draft.status(),
                new Basis(model, draft.standIn() == null ? null : settings.model(), newestRun, 0, 0, List.of()),
                new Measured(draft.measured(), (float) entry.step().direction(), entry.health() == Health.SPIKE),
                horizons(entry.index(), draft.predictions()));
    }

    private Map<Target, Estimate> estimatesAt(int index, List<Prediction> predictions) {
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
            estimates.put(Target.POWER, Estimate.of(curve.kilowattsFor(first), List.of()));
        }
        return estimates;
    }
}
