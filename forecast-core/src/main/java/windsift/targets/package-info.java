/** What is forecast, what was observed of it, and what is predicted. */
@NullMarked
package windsift.targets;

import org.jspecify.annotations.NullMarked;
