package windsift.backtest;

import java.util.Map;
import windsift.farm.Farms;

/**
 * What a backtest knows of the turbines, meters and farms beyond their readings.
 *
 * @param capacityKw by the id of a turbine, a meter or a farm; the empty id stands for every turbine and meter
 */
public record Plants(Farms farms, Map<String, Double> capacityKw) {
    public static final Plants NONE = new Plants(Farms.NONE, Map.of());

    boolean isInFarm(String id) {
        return farms.farmOf(id).isPresent();
    }

    /** NaN unless it is stated. */
    double capacityOf(String id) {
        return capacityKw.getOrDefault(
                id, farms.ids().contains(id) ? Double.NaN : capacityKw.getOrDefault("", Double.NaN));
    }
}
