/** Where a farm's reports meet: each member's forecast is corrected from its neighbours, and their power is added up. */
@NullMarked
package windsift.farm;

import org.jspecify.annotations.NullMarked;
