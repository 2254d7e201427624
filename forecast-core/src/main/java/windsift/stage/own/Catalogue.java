package windsift.stage.own;

import static windsift.decompose.Method.CEEMD;
import static windsift.decompose.Method.CEEMDAN;
import static windsift.decompose.Method.EEMD;
import static windsift.decompose.Method.EMD;
import static windsift.papers.Decomposing.dropped;
import static windsift.papers.Decomposing.keptAsItsMean;
import static windsift.papers.Decomposing.lsSvmOrArByPacf;
import static windsift.papers.Learners.arKalman;
import static windsift.papers.Learners.knn;
import static windsift.papers.Learners.lsSvm;
import static windsift.papers.Learners.network;
import static windsift.papers.Learners.svr;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import windsift.decompose.Method;
import windsift.model.Auto;
import windsift.model.Hybrid;
import windsift.model.Predictor;
import windsift.model.Recipe;
import windsift.papers.BoxJenkins;
import windsift.papers.Decomposing;

/** Every model that can be chosen by name. */
public final class Catalogue {
    /** A model, with what it does and where it comes from. */
    public record Entry(String name, String summary, String source, Recipe recipe) {}

    private static final String OURS = "windsift";
    private static final String HU_2013 = "Hu, Wang and Zeng (2013)";
    private static final String REN_2014 = "Ren and Suganthan (2014)";
    private static final String REN_2015 = "Ren, Suganthan and Srikanth (2015)";
    private static final String LSSVM_AR = "The Scientific World Journal, EMD-LSSVM-AR";

    private static final List<Entry> ENTRIES = list();

    private Catalogue() {}

    private static List<Entry> list() {
        List<Entry> all = new ArrayList<>(List.of(
                new Entry("auto", "light and hybrid, weighted by recent error (the default)", OURS, Auto.recipe(true)),
                new Entry(
                        Predictor.LIGHT,
                        "AR-Kalman, kNN and persistence, weighted by recent error",
                        OURS,
                        Auto.recipe(false)),
                new Entry("hybrid", "CEEMDAN; AR-Kalman on all modes, LS-SVM or kNN on fast ones", OURS, Hybrid::new),
                new Entry(
                        Predictor.PERSISTENCE,
                        "repeats the last step",
                        "the usual baseline",
                        (past, memory) -> () -> new double[past.settings().horizon()]),
                new Entry(
                        BoxJenkins.ARIMA,
                        "ARIMA(1,1,1)",
                        HU_2013,
                        (past, memory) -> new BoxJenkins(past, memory, false)),
                new Entry(
                        "sarima",
                        "SARIMA(1,1,1)(1,1,1), daily or yearly; steps of 1m or more",
                        HU_2013,
                        (past, memory) -> new BoxJenkins(past, memory, true)),
                new Entry(
                        "eemd-svm",
                        "EEMD, SVR a mode; first mode and residue dropped",
                        HU_2013,
                        new Decomposing(EEMD).parts(dropped(), svr(), keptAsItsMean())),
                new Entry("knn", "kNN with 1/rank weights", REN_2014, knn().onSpeed()),
                new Entry("emd-knn-p", "EMD, one kNN a mode, summed", REN_2014, new Decomposing(EMD).eachMode(knn())),
                new Entry("emd-knn-m", "EMD, one kNN on all modes", REN_2014, new Decomposing(EMD).knnOnAllModes()),
                new Entry("lssvm", "LS-SVM", LSSVM_AR, lsSvm().onSpeed()),
                new Entry("emd-ar", "EMD, AR-Kalman a mode", LSSVM_AR, new Decomposing(EMD).eachMode(arKalman())),
                new Entry("emd-lssvm", "EMD, LS-SVM a mode", LSSVM_AR, new Decomposing(EMD).eachMode(lsSvm())),
                new Entry(
                        "emd-lssvm-ar",
                        "EMD, LS-SVM or AR-Kalman a mode, by PACF",
                        LSSVM_AR,
                        new Decomposing(EMD).eachMode(lsSvmOrArByPacf())),
                new Entry("svr", "epsilon-SVR", REN_2015, svr().onSpeed()),
                new Entry("ann", "a three-layer network", REN_2015, network().onSpeed())));
        for (Method method : List.of(EMD, EEMD, CEEMD, CEEMDAN)) {
            String prefix = method.name().toLowerCase(Locale.ROOT);
            all.add(new Entry(
                    prefix + "-svr", method + ", SVR a mode", REN_2015, new Decomposing(method).eachMode(svr())));
            all.add(new Entry(
                    prefix + "-ann",
                    method + ", a network a mode",
                    REN_2015,
                    new Decomposing(method).eachMode(network())));
        }
        return List.copyOf(all);
    }

    public static List<Entry> entries() {
        return ENTRIES;
    }

    public static Entry named(String name) {
        return ENTRIES.stream()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no model '" + name + "'. Choose from "
                        + ENTRIES.stream().map(Entry::name).collect(Collectors.joining(", ")) + "."));
    }
}
