package windsift.poller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.ConfigException;
import windsift.settings.SettingTable;
import windsift.weather.Source;

/** Makes the requests' addresses from the one that the user gave. Neither its errors nor its text hold the API key. */
final class OpenMeteoUrl {
    /** A speed and a direction at each are ten variables, which is the most that count as one call a location. */
    private static final List<Integer> HEIGHTS_METRES = List.of(10, 80, 100, 120, 180);

    static final int PAST_HOURS = 6;

    /** Three independent models that cover the whole world. */
    private static final List<String> USUAL_MODELS = List.of("ecmwf_ifs025", "icon_global", "gfs_global");

    /** Without a name, these endpoints would join several of their service's models. */
    private static final Map<String, List<String>> MODELS_BY_ENDPOINT = Map.of(
            "forecast",
            USUAL_MODELS,
            "ecmwf",
            List.of("ecmwf_ifs025"),
            "dwd-icon",
            List.of("icon_global"),
            "gfs",
            List.of("gfs_global"),
            "gem",
            List.of("gem_global"),
            "meteofrance",
            List.of("arpege_world"));

    /** Each gives a site two heights. */
    private static final int MOST_MODELS = Source.MOST / 2;

    /** What the poller decides itself. An address copied from Open-Meteo's site has several of these. */
    private static final Pattern REPLACED = Pattern.compile("latitude|longitude|location_id|bounding_box"
            + "|hourly|daily|weekly|monthly|minutely_15|current|current_weather"
            + "|wind_?speed_unit|timezone|timeformat|format|(past|forecast|initial)_(days|hours|minutely_15)");

    private static final Pattern FIXED_PERIOD = Pattern.compile("run|(start|end)_(date|hour|minutely_15)");

    private static final Pattern KEY_PARAMETER = Pattern.compile("(?i)api[._-]?key(=|%3D)[^&]");

    private final String endpoint;
    private final String host;
    private final List<String> keptParameters = new ArrayList<>();
    private final List<WeatherModel> models;
    private final KeyMask mask;
    private final String encodedKey;
    private String elevation = "";

    /**
     * Takes a bare server or a full endpoint. The key may be empty.
     *
     * @throws ConfigException if the address cannot be used
     */
    OpenMeteoUrl(String address, String apiKey) {
        URI uri = parse(address);
        host = uri.getHost().toLowerCase(Locale.ROOT);
        endpoint = uri.getScheme().toLowerCase(Locale.ROOT) + "://" + uri.getRawAuthority() + endpointPath(uri);
        encodedKey = URLEncoder.encode(apiKey.strip(), UTF_8).replace("+", "%20");
        mask = new KeyMask(apiKey.strip());
        Set<String> named = new LinkedHashSet<>();
        for (String parameter : requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
            String[] parts = parameter.split("=", 2);
            String name = URLDecoder.decode(parts[0], UTF_8).toLowerCase(Locale.ROOT);
            String value = parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "";
            if (value.isEmpty() || REPLACED.matcher(name).matches()) {
                continue;
            }
            if (FIXED_PERIOD.matcher(name).matches()) {
                throw unusable("it asks for a fixed time, but only the present forecast can be published. Take out "
                        + name + ".");
            }
            if (name.equals("elevation")) {
                elevation = parts[1];
            } else if (name.equals("models")) {
                named.addAll(List.of(value.toLowerCase(Locale.ROOT).strip().split(" *, *", -1)));
            } else {
                keptParameters.add(parameter);
            }
        }
        if (keptParameters.stream().noneMatch(parameter -> parameter.startsWith("cell_selection="))) {
            // By default the server looks for a cell on land, even for a site at sea.
            keptParameters.add("cell_selection=nearest");
        }
        if (named.size() > MOST_MODELS || !named.stream().allMatch(model -> model.matches("\\w{1,80}"))) {
            throw unusable("models= must list up to " + MOST_MODELS + " names, with commas between.");
        }
        String last = endpoint.substring(endpoint.lastIndexOf('/') + 1);
        Collection<String> names = named.isEmpty() ? MODELS_BY_ENDPOINT.getOrDefault(last, List.of()) : named;
        models = names.isEmpty()
                ? List.of(new WeatherModel("", "open-meteo"))
                : names.stream().map(WeatherModel::new).toList();
    }

    List<WeatherModel> models() {
        return models;
    }

    boolean isOfEnsembles() {
        return endpoint.endsWith("/ensemble");
    }

    /** The request for a model's wind at some locations, from a few hours ago until so many hours from the present one. */
    URI request(WeatherModel model, List<Location> locations, long forecastHours) {
        return request(
                endpoint,
                model,
                locations,
                List.of(""),
                "past_hours=" + PAST_HOURS + "&forecast_hours=" + forecastHours);
    }

    /** The request for what a model's runs said of some days, from one to so many days before. Open-Meteo has a server of its own for that. */
    URI requestOfPast(WeatherModel model, Location location, LocalDate first, LocalDate last, int mostDaysOld) {
        return request(
                endpoint.replaceFirst(
                        "(?i)://(customer-)?api(\\.open-meteo\\.com)/.*", "://$1previous-runs-api$2/v1/forecast"),
                model,
                List.of(location),
                IntStream.rangeClosed(1, mostDaysOld)
                        .mapToObj(days -> "_previous_day" + days)
                        .toList(),
                "start_date=" + first + "&end_date=" + last);
    }

    /** Where the server says when a model's last run was complete. */
    URI metadataOf(String domain) {
        return URI.create(endpoint.replaceFirst("(/v1)?/[^/]*$", "") + "/data/" + domain + "/static/meta.json");
    }

    private URI request(
            String address, WeatherModel model, List<Location> locations, List<String> suffixes, String period) {
        List<String> query = new ArrayList<>(List.of(
                "latitude=" + listOf(locations, Location::latitude),
                "longitude=" + listOf(locations, Location::longitude),
                "hourly="
                        + listOf(
                                HEIGHTS_METRES,
                                height -> listOf(
                                        suffixes,
                                        suffix -> "wind_speed_" + height + "m" + suffix + ",wind_direction_" + height
                                                + "m" + suffix)),
                "wind_speed_unit=ms",
                "timezone=UTC",
                "timeformat=unixtime",
                period));
        if (!model.name().isEmpty()) {
            query.add("models=" + model.name());
        }
        query.addAll(keptParameters);
        if (!elevation.isEmpty()) {
            // The server wants one for each location.
            query.add("elevation=" + listOf(locations, location -> elevation));
        }
        if (hasKey()) {
            query.add("apikey=" + encodedKey);
        }
        return URI.create(address + "?" + String.join("&", query));
    }

    boolean hasKey() {
        return !encodedKey.isEmpty();
    }

    KeyMask mask() {
        return mask;
    }

    /** What the user should know about this address before it is used. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (hasKey() && endpoint.startsWith("http:") && !host.matches("localhost|127(\\.\\d+){3}|\\[::1]")) {
            warnings.add("The API key travels unencrypted. Use an https address.");
        }
        if (host.contains("historical-forecast")) {
            warnings.add("The Historical Forecast API joins the first hours of many runs, so a backtest on its data"
                    + " looks ahead. Poll the Forecast API instead.");
        }
        if (models.stream().anyMatch(WeatherModel::isMixed)) {
            warnings.add(
                    "This address may join several models, which then change from one height or hour to the next. Name single ones, as in models=icon_eu,ecmwf_ifs025.");
        }
        return warnings;
    }

    /** The endpoint, without its parameters. */
    @Override
    public String toString() {
        return mask.hideIn(endpoint);
    }

    private static URI parse(String address) {
        if (KEY_PARAMETER.matcher(address).find()) {
            throw unusable("it holds an API key, and other users can see a command line. Give the key in "
                    + SettingTable.WEATHER_API_KEY.variable() + ", or as weather.api.key in a --config file.");
        }
        URI uri;
        try {
            uri = new URI(address.strip());
        } catch (URISyntaxException e) {
            // The exception quotes the address, which may hold a secret.
            throw unusable("it is not a valid address. Percent-encode spaces and the like.");
        }
        if (!requireNonNullElse(uri.getScheme(), "").matches("(?i)https?")
                || uri.getHost() == null
                || uri.getPort() > 65_535) {
            throw unusable("it must start with http:// or https:// and a server's name.");
        }
        if (uri.getRawUserInfo() != null) {
            throw unusable("it holds a login, which Open-Meteo does not use. Set weather.api.key.");
        }
        return uri;
    }

    private static ConfigException unusable(String flaw) {
        return new ConfigException("--url: " + flaw);
    }

    private static String endpointPath(URI uri) {
        String path = uri.getRawPath().replaceFirst("/+$", "");
        return path.isEmpty() ? "/v1/forecast" : path.endsWith("/v1") ? path + "/forecast" : path;
    }

    private static <T> String listOf(List<T> items, Function<T, String> text) {
        return items.stream().map(text).collect(Collectors.joining(","));
    }
}
