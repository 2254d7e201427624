/** Puts the stages in their order, and takes steps through them. Start at {@link windsift.pipeline.Stages}. */
@NullMarked
package windsift.pipeline;

import org.jspecify.annotations.NullMarked;
