/** The site model: what the weather runs say of an hour, turned into what the site will measure then. */
@NullMarked
package windsift.stage.site;

import org.jspecify.annotations.NullMarked;
