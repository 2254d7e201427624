package windsift.poller;

import java.math.BigDecimal;
import java.math.RoundingMode;
import windsift.history.Site;

/** A place as a request spells it. Four decimals of a degree are 11 m, so sites that close share one location. */
record Location(String latitude, String longitude) {
    static Location of(Site site) {
        return new Location(degrees(site.latitude()), degrees(site.longitude()));
    }

    private static String degrees(double value) {
        return BigDecimal.valueOf(value)
                .setScale(4, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
