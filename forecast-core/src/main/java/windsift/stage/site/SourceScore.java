package windsift.stage.site;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import windsift.weather.Source;

/**
 * How one of an id's own weather sources has done in the last few months, at leads of up to 40 hours. It is scored on the power, or on the speed
 * where there is none. A score is NaN until the site model has been fitted and has had a few days of outcomes.
 *
 * @param issued of its newest run that is believed; null if none is in force
 * @param share its weight in the mix of all sources, from 0 to 1
 * @param skill by how many percent the site model's RMSE from this source alone is below that of the site's mean
 * @param gain by how many percent the RMSE with this source is below that without; NaN where it is the only one
 * @param heldRuns how many of its latest runs are held back, since they seem to be in another unit
 */
public record SourceScore(
        Source source, @Nullable Instant issued, float share, float skill, float gain, int heldRuns) {}
