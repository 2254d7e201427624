package windsift.model;

import windsift.state.Memory;

/** A way to forecast the change of one signal from its own past, as the papers do for each mode. */
@FunctionalInterface
interface SignalModel {
    Predictor of(Signal signal, Past past, Memory memory);

    /** This model on the speed itself. */
    default Recipe onSpeed() {
        return (past, memory) -> of(past.series()::value, past, memory);
    }
}
