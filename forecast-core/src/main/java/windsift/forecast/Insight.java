package windsift.forecast;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import windsift.model.Explanation;
import windsift.stage.Score;
import windsift.stage.site.SourceScore;
import windsift.step.Step;

/**
 * A look inside one sensor's model. A list or map is empty if the model has no such part.
 *
 * @param steps the latest measured steps, oldest first
 * @param scores how its recent forecasts did, by horizon
 * @param sources how each of its weather sources does
 * @param modes the modes and the residue over the window, oldest value first
 * @param routing which learner forecasts each mode
 * @param weights for each member of a combination, its weight by horizon
 */
public record Insight(
        List<Step> steps,
        List<Score> scores,
        List<SourceScore> sources,
        List<double[]> modes,
        List<Route> routing,
        Map<String, double[]> weights) {
    /** The learner that a mode was given, and the lag-one partial autocorrelation that decided it. */
    public record Route(double pacf, String learner) {}

    public static final Insight NONE = new Insight(List.of(), List.of(), List.of(), List.of(), List.of(), Map.of());

    public static Insight of(
            List<Step> steps, List<Score> scores, List<SourceScore> sources, Consumer<Explanation> subject) {
        var insight = new Insight(steps, scores, sources, new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>());
        subject.accept(new Explanation() {
            @Override
            public void modes(double[][] parts) {
                Collections.addAll(insight.modes, parts);
            }

            @Override
            public void route(double pacf, String learner) {
                insight.routing.add(new Route(pacf, learner));
            }

            @Override
            public void weights(String member, double[] byHorizon) {
                insight.weights.put(member, byHorizon);
            }
        });
        return insight;
    }
}
