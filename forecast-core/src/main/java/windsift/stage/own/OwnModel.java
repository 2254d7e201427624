package windsift.stage.own;

import windsift.model.Auto;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Recipe;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Target;

/** Adds the change that the chosen model expects from the series' own past. */
public record OwnModel(Past past, Predictor predictor) implements Stage {
    /** The prior was trained on speeds, so a meter starts without it. */
    public static OwnModel open(Target target, Past past, Memory memory) {
        Recipe recipe = Catalogue.named(past.settings().model()).recipe();
        Predictor own = recipe.build(recipe.extendsLight() ? past : past.sinceHandover(), memory.part("point"));
        boolean hasPrior = recipe.extendsLight() && target == Target.SPEED;
        return new OwnModel(past, hasPrior ? SpeedPrior.around(own, past, memory.part("prior")) : own);
    }

    /** Prepares the memory of {@code light} for a costlier model, which keeps what it can use and learns the rest from the next row on. */
    public static void takeOver(String model, Memory memory) {
        Past.markHandover(memory);
        if (Catalogue.named(model).recipe().extendsLight()) {
            Auto.takeOver(memory.part("point"));
        } else {
            memory.part("point").remove("");
            memory.part("prior").remove("");
        }
    }

    @Override
    public void learn(Observation newest) {
        past.advance();
        predictor.learn(newest);
    }

    @Override
    public Prediction forecast(Prediction before) {
        double[] changes = predictor.forecast();
        return before.expecting(i -> before.scale().possible(before.expected()[i] + changes[i]));
    }
}
