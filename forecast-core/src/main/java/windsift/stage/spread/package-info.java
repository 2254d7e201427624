/** The stages that put a distribution around a forecast, from its earlier errors. */
@NullMarked
package windsift.stage.spread;

import org.jspecify.annotations.NullMarked;
