/** The HTTP API and the dashboard. */
@NullMarked
package windsift.stream.http;

import org.jspecify.annotations.NullMarked;
