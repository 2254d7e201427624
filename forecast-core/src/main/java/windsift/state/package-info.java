/** Plain, versioned state for the algorithms to work in, and its mapping to bytes. Only {@code Storage} is API. */
@NullMarked
package windsift.state;

import org.jspecify.annotations.NullMarked;
