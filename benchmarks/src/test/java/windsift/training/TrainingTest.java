package windsift.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.prior.PriorWeights;

@Tag("long")
class TrainingTest {
    @TempDir
    Path folder;

    private static void writeSite(Path file, int minutes, int seed) throws IOException {
        var random = new Random(seed);
        var text = new StringBuilder("timestamp,wind_speed,wind_direction\n");
        double level = 0;
        for (int row = 0; row < 520; row++) {
            level = 0.9 * level + random.nextGaussian();
            text.append(Instant.parse("2020-01-01T00:00:00Z").plusSeconds(60L * minutes * row))
                    .append(',')
                    .append(Math.abs(8 + level))
                    .append(',')
                    .append(row % 360)
                    .append('\n');
        }
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private String weightsIn(String name) throws IOException {
        return Files.readString(folder.resolve(name).resolve("windsift/prior/weights.txt"));
    }

    private void train(String... folders) throws IOException {
        Training.main(
                Stream.of(folders).map(name -> folder.resolve(name).toString()).toArray(String[]::new));
    }

    @Test
    void theSameDataGivesTheSameWeightsWhateverElseLiesBesideIt() throws IOException {
        for (int i = 0; i < 4; i++) {
            writeSite(folder.resolve("data/networks/" + (i < 2 ? "coast" : "hills") + "/mast" + i + ".csv"), 60, i);
        }
        Files.createDirectories(folder.resolve("data/training"));
        train("data", "first");
        writeSite(folder.resolve("data/benchmark/scored.csv"), 60, 9);
        train("data", "second", "left-out");

        assertThat(weightsIn("second")).isEqualTo(weightsIn("first")).containsIgnoringCase("neighbours");
        assertThat(weightsIn("left-out/coast"))
                .isNotEqualTo(weightsIn("first"))
                .isNotEqualTo(weightsIn("left-out/hills"));
    }

    @Test
    void theRegressionFindsWeightsThatChangeWithAge() {
        var random = new Random(1);
        var equations = new NormalEquations();
        for (int i = 0; i < 400; i++) {
            for (int place = 0; place < PriorWeights.HORIZONS.size(); place++) {
                for (int age : PriorWeights.AGES) {
                    double[] inputs = {random.nextGaussian(), random.nextGaussian()};
                    equations.add(place, age, inputs, (age < 100 ? 0.8 : 0.2) * inputs[0], 1);
                }
            }
        }
        PriorWeights weights = NormalEquations.solve(Map.of(equations, 1.0), 1, null);

        assertThat(weights.correction(3, 1, new double[] {1, 0})).isCloseTo(0.8, within(0.02));
        assertThat(weights.correction(3, 400, new double[] {1, 0})).isCloseTo(0.2, within(0.02));
        assertThat(weights.correction(3, 40, new double[] {0, 1})).isCloseTo(0, within(0.02));
    }
}
