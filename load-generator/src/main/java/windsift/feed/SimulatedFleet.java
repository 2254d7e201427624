package windsift.feed;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import windsift.avro.WeatherRun;
import windsift.avro.WindReading;
import windsift.plant.Farms;
import windsift.step.StepLength;

/** The demo's five simulated masts and its simulated farm, and a weather model that forecasts them imperfectly. */
public final class SimulatedFleet {
    private static final int TURBINES = 6;

    private final StepLength step;
    private final SimulatedFarm farm;
    private final List<SimulatedMast> masts = new ArrayList<>();
    private final List<SimulatedWeatherModel> weatherModels = new ArrayList<>();

    /** Its runs reach a horizon of so many steps. */
    public SimulatedFleet(StepLength step, int horizon) {
        this.step = step;
        for (String name : List.of("ridge", "coast", "plain", "valley", "offshore")) {
            String id = "simulated-" + name;
            masts.add(new SimulatedMast(id, step.nominal(), 1));
            weatherModels.add(
                    new SimulatedWeatherModel(id, new SimulatedMast(id, step.nominal(), 1)::next, step, horizon));
        }
        farm = new SimulatedFarm("simulated-farm", TURBINES, step);
        weatherModels.add(farm.weatherModel(horizon));
    }

    public int size() {
        return masts.size() + TURBINES;
    }

    public Farms farms() {
        return farm.farms();
    }

    /** Every sensor's reading of a step. Call it once for each step, in order. */
    public List<WindReading> readings(long index) {
        return Stream.concat(masts.stream().map(mast -> mast.next(step.startOf(index))), farm.readings(index).stream())
                .toList();
    }

    /** The runs that are issued during a step. Call it for the same steps. */
    public List<WeatherRun> runs(long index) {
        return weatherModels.stream().flatMap(model -> model.at(index).stream()).toList();
    }
}
