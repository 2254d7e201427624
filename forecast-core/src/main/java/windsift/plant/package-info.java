/** What is known of a plant besides its readings: its farm, its capacity, and the limits that were announced for it. */
@NullMarked
package windsift.plant;

import org.jspecify.annotations.NullMarked;
