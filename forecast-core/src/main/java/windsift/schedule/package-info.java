/** A plant's power for a day, by market period: when it is due, what it holds, and how limits and sums act on it. */
@NullMarked
package windsift.schedule;

import org.jspecify.annotations.NullMarked;
