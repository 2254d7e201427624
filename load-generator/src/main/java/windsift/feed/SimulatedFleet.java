package windsift.feed;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import windsift.avro.WeatherRun;
import windsift.avro.WindReading;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.step.StepLength;
import windsift.weather.Source;

/** The demo's five simulated masts and its simulated farm, and weather models that forecast them imperfectly. */
public final class SimulatedFleet {
    private static final int TURBINES = 6;
    private static final List<String> MASTS = Stream.of("ridge", "coast", "plain", "valley", "offshore")
            .map(name -> "simulated-" + name)
            .toList();

    private final StepLength step;
    private final SimulatedFarm farm;
    private final List<SimulatedMast> masts = new ArrayList<>();
    private final List<SimulatedWeatherModel> weatherModels = new ArrayList<>();

    /** Its runs reach at least a horizon of so many steps. */
    public SimulatedFleet(StepLength step, int horizon) {
        this.step = step;
        for (String id : MASTS) {
            masts.add(new SimulatedMast(id, step.nominal(), 1));
            weatherModels.add(new SimulatedWeatherModel(
                    id, Source.UNNAMED, new SimulatedMast(id, step.nominal(), 1)::next, step, horizon));
        }
        farm = new SimulatedFarm("simulated-farm", TURBINES, step);
        List.of("global", "regional")
                .forEach(name -> weatherModels.add(farm.weatherModel(Source.of(name, 100), horizon)));
    }

    public boolean has(String sensorId) {
        return farms().farmOf(sensorId).isPresent() || MASTS.contains(sensorId);
    }

    public int size() {
        return masts.size() + TURBINES;
    }

    public Farms farms() {
        return farm.farms();
    }

    /** Lets one turbine stand still for some time, and returns the notice of that. */
    public Limit planOutage(Instant issued, Instant from, Instant to) {
        return farm.planOutage(issued, from, to);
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
