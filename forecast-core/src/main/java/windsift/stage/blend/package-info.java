/** The stage that corrects a forecast from weather runs. */
@NullMarked
package windsift.stage.blend;

import org.jspecify.annotations.NullMarked;
