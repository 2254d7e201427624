package windsift.forecast;

import java.util.Optional;
import windsift.plant.Farms;
import windsift.schedule.Schedule;

/**
 * Where a sensor's or a meter's schedule goes.
 *
 * @param published empty for a turbine in a farm, and for a farm's grid meter
 * @param farmId of the farm that adds it up
 */
public record Route(Optional<Schedule> published, Optional<String> farmId) {
    public static Route of(Schedule schedule, Settings settings) {
        Farms farms = settings.farmsAt(settings.step().indexOf(schedule.start()));
        Optional<String> farmId = farms.farmOfReadings(schedule.id());
        boolean isPublished = farmId.isEmpty() || (schedule.isMeter() && !farms.isFarm(schedule.id()));
        return new Route(isPublished ? Optional.of(schedule.underFarms(farms)) : Optional.empty(), farmId);
    }
}
