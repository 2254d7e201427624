/** Alert rules, the chance of their events within a window, and when they are raised. */
@NullMarked
package windsift.alert;

import org.jspecify.annotations.NullMarked;
