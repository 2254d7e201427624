/** Fetches weather runs from Open-Meteo, and publishes them. */
@NullMarked
package windsift.poller;

import org.jspecify.annotations.NullMarked;
