/** Regression methods that know nothing of wind. */
@NullMarked
package windsift.learn;

import org.jspecify.annotations.NullMarked;
