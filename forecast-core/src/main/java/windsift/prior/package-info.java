/** What was learned across sites, for a sensor that has yet to learn its own. */
@NullMarked
package windsift.prior;

import org.jspecify.annotations.NullMarked;
