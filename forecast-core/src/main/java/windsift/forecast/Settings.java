package windsift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.decompose.Decomposition;
import windsift.journal.Checkpoint;
import windsift.model.ModelSettings;
import windsift.pipeline.Blueprint;
import windsift.pipeline.IdModel;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.prior.Priors;
import windsift.schedule.Gates;
import windsift.schedule.Market;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.stage.link.PowerCurve;
import windsift.stage.own.Catalogue;
import windsift.step.Stamps;
import windsift.step.StepLength;
import windsift.step.Timing;

/** The forecaster's settings, checked. They have the same keys and values as in a properties file. */
public final class Settings {
    private static final Set<String> KEYS =
            Set.copyOf(SettingTable.keysIn(Group.MODEL, Group.SCHEDULE, Group.TIME, Group.STAMPS));
    private static final Duration USUAL_GRACE = Duration.ofMinutes(2);

    private final Map<String, String> values;
    private final ModelSettings model;
    private final Timing timing;
    private final List<Float> thresholds;
    private final Map<String, PowerCurve> powerCurves;
    private final Supplier<FarmPlan> farms;
    private final int checkpointSteps;
    private final Duration retention;
    private final Supplier<Market> marketMaker;
    private volatile @Nullable Market market;
    private volatile @Nullable Long fingerprint;

    private Settings(
            Map<String, String> values, Map<String, PowerCurve> powerCurves, Supplier<FarmPlan> farms, Priors priors) {
        this.farms = farms;
        this.values = values;
        this.powerCurves = powerCurves;
        var read = new SettingValues(values, IllegalArgumentException::new);
        checkpointSteps = read.get(SettingTable.CHECKPOINT);
        retention = read.get(SettingTable.HISTORY_RETENTION);
        thresholds = read.get(SettingTable.THRESHOLDS);
        StepLength step = read.get(SettingTable.STEP);
        var decomposition = new Decomposition(
                read.get(SettingTable.METHOD),
                read.get(SettingTable.MODES),
                read.get(SettingTable.TRIALS),
                read.get(SettingTable.NOISE),
                read.get(SettingTable.STOP),
                read.get(SettingTable.SIFTS),
                read.get(SettingTable.SEED));
        model = new ModelSettings(
                read.get(SettingTable.MODEL_NAME),
                step,
                read.get(SettingTable.HORIZON),
                read.get(SettingTable.WINDOW),
                decomposition,
                read.get(SettingTable.LEARNER),
                read.get(SettingTable.RETRAIN),
                read.get(SettingTable.MAX_GAP),
                priors);
        timing = new Timing(
                step,
                read.get(SettingTable.GRACE).orElseGet(() -> automaticGrace(step)),
                read.get(SettingTable.SETTLE),
                read.get(SettingTable.MAX_AHEAD));
        stampsIn(read);
        Gates gates = read.get(SettingTable.GATE);
        Duration period = read.given(SettingTable.SCHEDULE_PERIOD).orElse(step.nominal());
        List<Float> quantiles = read.get(SettingTable.QUANTILES);
        // Settings change one at a time, so these need not fit each other yet.
        marketMaker = () -> new Market(gates, period, quantiles);
    }

    public static Settings defaults() {
        return new Settings(Map.of(), Map.of(), () -> FarmPlan.NONE, Priors.shipped());
    }

    /** Whether {@link #with} takes a key: it is one of the {@link #keys}, or sets one of them for one sensor. */
    public static boolean takes(String key) {
        return KEYS.contains(key)
                || SettingTable.forOneSensor(key)
                        .filter(row -> KEYS.contains(row.key()))
                        .isPresent();
    }

    /** Every key that there is, apart from those for one sensor. */
    public static Set<String> keys() {
        return KEYS;
    }

    /**
     * These settings with one changed.
     *
     * @throws IllegalArgumentException if the key is unknown or the value unfit; the message says which
     */
    public Settings with(String key, String value) {
        if (!takes(key)) {
            throw new IllegalArgumentException("There is no setting '" + key + "'. There are " + new TreeSet<>(keys()));
        }
        var changed = new HashMap<>(values);
        changed.put(key, value.strip());
        var one = new SettingValues(Map.of(key, value.strip()), IllegalArgumentException::new);
        one.sensorsIn(Group.STAMPS).forEach(id -> stampsIn(one.forSensor(id)));
        return new Settings(changed, powerCurves, farms, model.priors());
    }

    /** These settings with power curves by sensor id. The one under the empty id is for all other sensors. */
    public Settings withPowerCurves(Map<String, PowerCurve> bySensor) {
        return new Settings(values, Map.copyOf(bySensor), farms, model.priors());
    }

    /** These settings with another prior, to train or to judge one. A stored model does not notice the change. */
    public Settings withPriors(Priors priors) {
        return new Settings(values, powerCurves, farms, priors);
    }

    /** These settings with farms and capacities. The plan is asked for at each step, so it may change for the steps that are yet to come. */
    public Settings withFarms(Supplier<FarmPlan> plan) {
        return new Settings(values, powerCurves, plan, model.priors());
    }

    public Settings withFarms(Farms always) {
        FarmPlan plan = FarmPlan.of(always);
        return withFarms(() -> plan);
    }

    public FarmPlan farms() {
        return farms.get();
    }

    public Farms farmsAt(long step) {
        return farms().at(step().startOf(step));
    }

    public boolean hasPowerCurves() {
        return !powerCurves.isEmpty();
    }

    /** The speeds whose exceedance is forecast, ascending. */
    public List<Float> thresholds() {
        return thresholds;
    }

    public String model() {
        return model.model();
    }

    public StepLength step() {
        return model.step();
    }

    public int horizon() {
        return model.horizon();
    }

    public int window() {
        return model.window();
    }

    public int maxGap() {
        return model.maxGap();
    }

    public Decomposition decomposition() {
        return model.decomposition();
    }

    public Stamps stampsOf(String sensorId) {
        return stampsIn(new SettingValues(values, IllegalArgumentException::new).forSensor(sensorId));
    }

    public @Nullable PowerCurve powerCurveOf(String sensorId) {
        return powerCurves.getOrDefault(sensorId, powerCurves.get(""));
    }

    public Blueprint blueprintOf(String id) {
        return new Blueprint(id, model, powerCurveOf(id), farms, null);
    }

    public ModelSettings forModel() {
        return model;
    }

    public Priors priors() {
        return model.priors();
    }

    /** How far after its arrival a reading may be stamped. */
    public Duration maxAhead() {
        return timing.maxAhead();
    }

    /**
     * When schedules are due, and what they hold.
     *
     * @throws IllegalArgumentException if the settings for that do not go together
     */
    public Market market() {
        Market known = market;
        if (known == null) {
            known = marketMaker.get();
            market = known;
        }
        return known;
    }

    /** When steps close. */
    public Timing timing() {
        return timing;
    }

    /** The steps between two saves of a whole model. */
    public int checkpointSteps() {
        return checkpointSteps;
    }

    /** How much of an id's history is kept. */
    public Duration retention() {
        return retention;
    }

    /** What a checkpoint must match: the revision, and a hash of the settings that the model uses. That is stored, so if it is computed differently, every model is rebuilt. */
    public Checkpoint.Maker maker() {
        Long known = fingerprint;
        if (known == null) {
            // A model shows which settings it uses as it is built.
            known = hash(
                    IdModel.scratch(new Blueprint("", model, null, farms, null)).settingsUsed());
            fingerprint = known;
        }
        return new Checkpoint.Maker(Catalogue.named(model()).recipe().revision(), known);
    }

    private static Stamps stampsIn(SettingValues read) {
        return new Stamps(
                read.get(SettingTable.CLOCK_OFFSET),
                read.get(SettingTable.STAMP).equals("end"),
                read.given(SettingTable.PERIOD).orElse(Duration.ZERO));
    }

    private static long hash(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getMostSignificantBits();
    }

    private static Duration automaticGrace(StepLength step) {
        Duration twoSteps = step.nominal().multipliedBy(2);
        return twoSteps.compareTo(USUAL_GRACE) < 0 ? twoSteps : USUAL_GRACE;
    }
}
