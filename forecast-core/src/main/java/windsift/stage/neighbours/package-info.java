/** The stages that correct a farm's member from what the others see. */
@NullMarked
package windsift.stage.neighbours;

import org.jspecify.annotations.NullMarked;
