package windsift.stage.site;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.weather.RunLog;

/** A {@link Site} that is made only when the first run comes, so that an id without runs stores nothing for it. */
public final class DeferredSite {
    private final RunLog log;
    private final Function<Memory, Site> maker;
    private final Memory memory;
    private @Nullable Site site;

    public DeferredSite(String id, StepLength length, RunLog log, Memory memory) {
        this.log = log;
        this.memory = memory;
        maker = in -> new Site(id, length, log, in);
        site = Site.isIn(memory) ? maker.apply(memory) : null;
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

    /** For a look that changes nothing. Before the first run it is an empty one, which is not kept. */
    public Site peek() {
        return site != null ? site : maker.apply(Memory.scratch());
    }

    public Site get() {
        if (site == null) {
            site = maker.apply(memory);
        }
        return site;
    }
}
