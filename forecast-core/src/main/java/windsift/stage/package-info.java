/** What a forecast passes through. The stages that have parts of their own are in the packages below. */
@NullMarked
package windsift.stage;

import org.jspecify.annotations.NullMarked;
