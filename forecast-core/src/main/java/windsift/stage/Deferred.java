package windsift.stage;

import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.targets.Observation;
import windsift.targets.Prediction;

/** A stage that is made only once it is needed, so that an id which never needs it stores nothing for it. */
public final class Deferred implements Stage {
    private final Predicate<Observation> isNeeded;
    private final Supplier<Stage> maker;
    private @Nullable Stage stage;

    public Deferred(boolean isStored, Predicate<Observation> isNeeded, Supplier<Stage> maker) {
        this.isNeeded = isNeeded;
        this.maker = maker;
        stage = isStored ? maker.get() : null;
    }

    @Override
    public void learn(Observation newest) {
        if (stage == null && isNeeded.test(newest)) {
            stage = maker.get();
        }
        if (stage != null) {
            stage.learn(newest);
        }
    }

    @Override
    public Prediction forecast(Prediction before) {
        return stage == null ? before : stage.forecast(before);
    }
}
