/** The logs that models are made from, their checkpoints, and rebuilds. */
@NullMarked
package windsift.journal;

import org.jspecify.annotations.NullMarked;
