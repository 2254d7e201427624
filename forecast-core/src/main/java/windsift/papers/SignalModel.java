package windsift.papers;

import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Recipe;
import windsift.model.Signal;
import windsift.state.Memory;

/** A way to forecast the change of one signal from its own past, as the papers do for each mode. */
@FunctionalInterface
public interface SignalModel {
    Predictor of(Signal signal, Past past, Memory memory);

    /** This model on the speed itself. */
    default Recipe onSpeed() {
        return (past, memory) -> of(past.series()::value, past, memory);
    }
}
