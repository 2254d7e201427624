package windsift.stream.http;

import java.util.Locale;
import windsift.cluster.Heap;

/** Why a forecaster is not ready. */
public enum Trouble {
    STARTING("The forecaster is starting."),
    FAILED("The forecaster has failed, and is stopping. Its log says why."),
    KAFKA(
            "Kafka does not answer, or not for all partitions, so forecasts are missing. The forecaster goes on by itself once it is back."),
    MEMORY(Heap.FULL),
    REGISTRY(
            "The Schema Registry does not answer, so readings wait. The forecaster goes on by itself once it is back."),
    HANGING("A thread has stopped taking readings. Unless it goes on, the forecaster stops, to be started again."),
    REBALANCING("Sharing out the sensors again.");

    private final String message;

    Trouble(String message) {
        this.message = message;
    }

    public String message() {
        return message;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
