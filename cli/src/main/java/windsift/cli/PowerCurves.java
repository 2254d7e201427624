package windsift.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import windsift.history.PowerCurveTable;
import windsift.settings.SettingTable;
import windsift.stage.link.PowerCurve;

/** The setting {@code power.curve}, which can also be given for one sensor as {@code power.curve.<id>}. */
final class PowerCurves {
    private static final String KEY = SettingTable.POWER_CURVE.key();
    static final String SENSOR_PREFIX = KEY + ".";

    private PowerCurves() {}

    /** Turns a value of {@code --power-curve [ID=]CSV} into its setting. A file that exists may have an = in its name. */
    static void putFlag(String value, Map<String, String> settings) {
        int equals = new File(value).exists() ? -1 : value.indexOf('=');
        settings.put(equals < 0 ? KEY : SENSOR_PREFIX + value.substring(0, equals), value.substring(equals + 1));
    }

    /** A variable's name loses the case and punctuation of an id, so the curve would silently miss its sensor. */
    static void refuseSensorInVariable(String name) {
        if (name.startsWith(SettingTable.POWER_CURVE.variable() + "_")) {
            throw new UsageException(
                    "A variable cannot spell a sensor's id. Give its curve as --power-curve ID=CSV, or as power.curve.ID in a file.");
        }
    }

    /** Reads the curves that the settings name, by sensor id. The one for all other sensors is under the empty id. */
    static Map<String, PowerCurve> read(Map<String, String> settings) {
        Map<String, PowerCurve> byFile = new HashMap<>();
        Map<String, PowerCurve> bySensor = new HashMap<>();
        settings.forEach((key, file) -> {
            if (key.equals(KEY) || key.startsWith(SENSOR_PREFIX)) {
                String sensorId = key.equals(KEY) ? "" : key.substring(SENSOR_PREFIX.length());
                bySensor.put(sensorId, byFile.computeIfAbsent(file, PowerCurves::curveIn));
            }
        });
        return bySensor;
    }

    private static PowerCurve curveIn(String file) {
        return UsageException.checking(file + ": ", () -> new PowerCurve(PowerCurveTable.read(Path.of(file))));
    }
}
