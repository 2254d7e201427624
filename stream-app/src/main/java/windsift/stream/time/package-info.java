/** What goes by the wall clock: the watermark, silence, expiry and the reordering of readings. */
@NullMarked
package windsift.stream.time;

import org.jspecify.annotations.NullMarked;
