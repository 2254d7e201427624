package windsift.farm;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.ForecastMaker;
import windsift.forecast.Limiter;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.RebuildCause;
import windsift.pipeline.MemberModel;
import windsift.pipeline.Output;
import windsift.pipeline.TotalModel;
import windsift.stage.neighbours.Neighbour;
import windsift.state.Storage;
import windsift.targets.Prediction;
import windsift.targets.Status;

/** The models of a farm's members and of its total. They learn batch by batch, in the same way live and in a restore. */
final class FarmModels {
    private final String farmId;
    private final Settings settings;
    private final Storage storage;
    private final FarmListener listener;
    private final Map<Member, FarmModel<MemberModel>> members = new LinkedHashMap<>();
    private final BiConsumer<String, RebuildCause> onReset;
    private @Nullable FarmModel<TotalModel> total;

    FarmModels(
            String farmId,
            Settings settings,
            Storage storage,
            FarmListener listener,
            BiConsumer<String, RebuildCause> onReset) {
        this.onReset = onReset;
        this.farmId = farmId;
        this.settings = settings;
        this.storage = storage;
        this.listener = listener;
    }

    /** The most rounds between two checkpoints. A model here is larger than a sensor's, and quicker to bring up to date. */
    int checkpointRounds() {
        return 4 * settings.checkpointSteps();
    }

    /**
     * Lets a member learn its report of a batch, unless it already has, and returns its final forecast, if it has one.
     *
     * @param present the members whose same step can be trusted
     */
    @Nullable
    Forecast learn(long batch, Member member, Report report, List<Neighbour> present) {
        if (report.isTotal()) {
            return null;
        }
        FarmModel<MemberModel> stored = modelOf(member);
        if (stored.hasLearned(batch)) {
            return null;
        }
        if (report.isFirst()) {
            stored.reset(batch);
        }
        Forecast forecast = report.forecast();
        try {
            Neighbour self = Contribution.neighbourIn(report, settings.horizon());
            List<Prediction> corrected =
                    stored.model().advance(report.step(), report.predictions(), report.runReach(), self, present);
            if (forecast != null && !corrected.isEmpty()) {
                forecast = new ForecastMaker(member.id(), settings)
                        .corrected(
                                forecast,
                                report.output(),
                                corrected,
                                stored.model().neighbours());
            }
        } catch (ArithmeticException failure) {
            stored.reset(batch + 1);
            onReset.accept(member.id(), RebuildCause.FAILURE);
            forecast = forecast == null ? null : forecast.with(Status.FALLBACK);
        }
        stored.markLearned(batch, report.silent() || forecast == null ? null : published(forecast, report.output()));
        return forecast;
    }

    /** The same for the total.  */
    @Nullable
    Forecast learnTotal(long batch, long step, Sum sum) {
        if (total().hasLearned(batch) || sum.expected().length != settings.horizon()) {
            return null;
        }
        Forecast forecast;
        try {
            forecast = totalOf(step, sum);
        } catch (ArithmeticException failure) {
            total().reset(batch);
            onReset.accept(farmId, RebuildCause.FAILURE);
            forecast = totalOf(step, sum).with(Status.FALLBACK);
        }
        total().markLearned(batch, sum.silent() ? null : published(forecast, sum.highest()));
        return forecast;
    }

    private Forecast published(Forecast forecast, @Nullable Output output) {
        return output == null ? forecast : published(forecast, output.highest());
    }

    /** A forecast with its share of the caps on the farms above it. */
    private Forecast published(Forecast forecast, double highestKw) {
        return new Limiter(forecast.id(), highestKw).underFarms(forecast, settings.farms());
    }

    /** Checkpoints the models whose turn it is in a round, so that a farm's are spread out. */
    void checkpointDue(long round) {
        members.forEach((member, stored) -> {
            if ((round + member.place()) % checkpointRounds() == 0) {
                stored.checkpoint();
            }
        });
        if (total != null && round % checkpointRounds() == 0) {
            total.checkpoint();
        }
    }

    /** Checkpoints every model that has changed, as is needed when checkpoints have become more frequent and the log is cut. */
    void checkpointAll() {
        members.values().forEach(FarmModel::checkpoint);
        total().checkpoint();
    }

    /** Its grid meter's forecast is not published, since the total has that id. */
    void announce(Member member, @Nullable Forecast forecast, boolean isNew) {
        if (forecast != null && !member.id().equals(farmId)) {
            listener.onForecast(forecast, modelOf(member).model()::scores, isNew);
        }
    }

    /** Tells the listener the latest forecast of each of some members, and of the total. */
    void announceLatest(List<Member> some) {
        some.forEach(member -> announce(member, modelOf(member).latest(), false));
        Forecast latest = total().latest();
        // A farm that has been renamed or dissolved has no members, and its old total would only look overdue.
        if (latest != null && !some.isEmpty()) {
            listener.onForecast(latest, List::of, false);
        }
    }

    /** Empties a member's model, which learns nothing from before a batch again. */
    void reset(Member member, long nextBatch) {
        modelOf(member).reset(nextBatch);
        members.remove(member);
    }

    /** Drops all from the heap, so that they go on from their checkpoints. */
    void dropUnsaved() {
        members.clear();
        total = null;
    }

    /** Takes a member's model off the heap, until it is needed. */
    void unload(Member member) {
        Optional.ofNullable(members.remove(member)).ifPresent(FarmModel::checkpoint);
    }

    void erase(Collection<Member> all) {
        all.forEach(member -> modelOf(member).erase());
        members.clear();
        total().erase();
        total = null;
    }

    private Forecast totalOf(long step, Sum sum) {
        TotalModel model = total().model();
        Prediction spread = model.advance(step, sum.prediction(), sum.producers());
        return sum.forecast(farmId, step, settings, spread, model.learnedSteps() >= settings.window());
    }

    FarmModel<MemberModel> modelOf(Member member) {
        return members.computeIfAbsent(
                member,
                absent -> new FarmModel<>(
                        storage,
                        "model/" + member.place(),
                        settings,
                        memory -> new MemberModel(settings.forModel().forPrior(), memory),
                        cause -> onReset.accept(member.id(), cause)));
    }

    FarmModel<TotalModel> total() {
        if (total == null) {
            total = new FarmModel<>(
                    storage,
                    "total",
                    settings,
                    memory -> new TotalModel(settings.forModel().forPrior(), memory),
                    cause -> onReset.accept(farmId, cause));
        }
        return total;
    }
}
