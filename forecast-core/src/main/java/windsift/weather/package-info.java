/** Weather runs: how they are kept, and what they expect of a time. */
@NullMarked
package windsift.weather;

import org.jspecify.annotations.NullMarked;
