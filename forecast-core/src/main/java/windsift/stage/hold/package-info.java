/** Stops and curtailments: how they are recognised, kept out of learning, and forecast. */
@NullMarked
package windsift.stage.hold;

import org.jspecify.annotations.NullMarked;
