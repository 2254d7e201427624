/** Reads what earlier releases stored. Nothing else in the core knows of any format but today's. */
@NullMarked
package windsift.upgrade;

import org.jspecify.annotations.NullMarked;
