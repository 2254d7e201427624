/** The state stores, and what a sensor keeps in them. */
@NullMarked
package windsift.stream.store;

import org.jspecify.annotations.NullMarked;
