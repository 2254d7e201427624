package windsift.stage.site;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.weather.RunLog;

/** A {@link Site} that is made only when the first run comes, so that an id without runs stores nothing for it. */
public final class DeferredSite {
    private final RunLog log;
    private final Supplier<Site> maker;
    private @Nullable Site site;

    public DeferredSite(String id, StepLength length, RunLog log, Memory memory) {
        this.log = log;
        maker = () -> new Site(id, length, log, memory);
        site = Site.isIn(memory) ? maker.get() : null;
    }

    /** See {@link Site#advanceTo}. */
    public void advanceTo(long step) {
        if (site != null || log.hasRunFor(step)) {
            get().advanceTo(step);
        }
    }

    public Optional<Site> ifMade() {
        return Optional.ofNullable(site);
    }

    public Site get() {
        if (site == null) {
            site = maker.get();
        }
        return site;
    }
}
