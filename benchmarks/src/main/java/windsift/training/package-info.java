/** Trains the prior that a new sensor starts from. {@code tools/prior} runs it. */
@NullMarked
package windsift.training;

import org.jspecify.annotations.NullMarked;
