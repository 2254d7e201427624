/** The table of every setting, and the one parser of their values. */
@NullMarked
package windsift.settings;

import org.jspecify.annotations.NullMarked;
