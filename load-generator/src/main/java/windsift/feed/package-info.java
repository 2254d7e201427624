/** Sends readings to Kafka, from history or from a simulated fleet. */
@NullMarked
package windsift.feed;

import org.jspecify.annotations.NullMarked;
