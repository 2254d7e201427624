/** The first stage: the model that the settings name, which forecasts a series from its own past. */
@NullMarked
package windsift.stage.own;

import org.jspecify.annotations.NullMarked;
