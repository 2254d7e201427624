package windsift.poller;

import java.util.List;
import java.util.regex.Pattern;

/**
 * One of the server's models, by its name in a request.
 *
 * @param name empty for whatever an endpoint gives when it is asked for none
 * @param source what its runs are published as
 */
record WeatherModel(String name, String source) {
    /** The largest usual ensemble. Each member counts as a model of its own against the limits on calls. */
    private static final int ENSEMBLE_MEMBERS = 51;

    private static final Pattern ENSEMBLE = Pattern.compile(".*(_eps|gefs|geps|ensemble)(?!.*_mean).*");
    private static final Pattern MIXED = Pattern.compile("best_match|.*_(seamless|mix).*");

    WeatherModel(String name) {
        this(name, name);
    }

    /** Whether it joins several models, which then change from one height or hour to the next. */
    boolean isMixed() {
        return name.isEmpty() || MIXED.matcher(name).matches();
    }

    /** How many members it is taken to have, until a reply shows that. */
    int likelyMembers(boolean isOfEnsembleApi) {
        return isOfEnsembleApi || ENSEMBLE.matcher(name).matches() ? ENSEMBLE_MEMBERS : 1;
    }

    /** The folders in which the server says when its last run was complete. Most have the model's own name. */
    List<String> domains() {
        String plain = name.replaceFirst("^(dwd|ncep|meteofrance)_", "");
        return switch (plain) {
            case "icon_global" -> List.of("dwd_icon");
            case "icon_global_eps" -> List.of("dwd_icon_eps");
            case "gfs_global" -> List.of("ncep_gfs013", "ncep_gfs025");
            case "gfs_hrrr" -> List.of("ncep_hrrr_conus");
            case "arpege_world" -> List.of("meteofrance_arpege_world025");
            case "arome_france" -> List.of("meteofrance_arome_france0025");
            case "metno_nordic" -> List.of("metno_nordic_pp");
            default ->
                isMixed()
                        ? List.of()
                        : List.of(name.replaceFirst("^icon", "dwd_icon")
                                .replaceFirst("^gfs", "ncep_gfs")
                                .replaceFirst("^(arpege|arome)", "meteofrance_$1"));
        };
    }
}
