/** The stages that lead from the speed to the gust and to a turbine's power. */
@NullMarked
package windsift.stage.link;

import org.jspecify.annotations.NullMarked;
