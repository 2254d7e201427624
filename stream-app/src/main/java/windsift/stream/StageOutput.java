package windsift.stream;

import org.jspecify.annotations.Nullable;
import windsift.avro.WindAlert;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;
import windsift.cluster.Learning;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.FarmInput;

/** What a stage of the topology passes on: its result, the forecast of a farm or a meter, a schedule, an alert, an input for a farm, a run for all tasks, news of a removal or of learning, or a record that it cannot use. */
sealed interface StageOutput<T> {
    record Result<T>(T value) implements StageOutput<T> {}

    record Power<T>(WindPowerForecast forecast) implements StageOutput<T> {}

    /** A schedule or an outlook. */
    record Scheduled<T>(WindSchedule schedule) implements StageOutput<T> {}

    /**
     * How a rule stands.
     *
     * @param isChange whether its state is new
     * @param isLast whether the id has no such alert after this
     */
    record Alerted<T>(WindAlert alert, boolean isChange, boolean isLast) implements StageOutput<T> {}

    /** It goes under the farm's id. */
    record ToFarm<T>(FarmInput input) implements StageOutput<T> {}

    /** A run that goes to all tasks, under its farm's id. */
    record Shared<T>(DecodedNotice run) implements StageOutput<T> {}

    /** The id that it goes under has no forecast any more. */
    record Removed<T>() implements StageOutput<T> {}

    /** How far the id that it goes under has got in learning; null once it is done. */
    record Progress<T>(@Nullable Learning learning) implements StageOutput<T> {}

    record Rejected<T>(Rejection rejection) implements StageOutput<T> {}
}
