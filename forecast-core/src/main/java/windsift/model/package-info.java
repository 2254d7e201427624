/** Point forecasts: the parts that models are made of, and the recipes that put them together. */
@NullMarked
package windsift.model;

import org.jspecify.annotations.NullMarked;
