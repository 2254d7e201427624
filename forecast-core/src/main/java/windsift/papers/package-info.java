/** The papers' models, each with the inputs that its paper gives it. */
@NullMarked
package windsift.papers;

import org.jspecify.annotations.NullMarked;
