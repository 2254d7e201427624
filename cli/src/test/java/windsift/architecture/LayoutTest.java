package windsift.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Dependencies run one way, as docs/architecture.md draws them. */
class LayoutTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("windsift");

    private static final String CORE =
            "state step targets learn prior score decompose model papers weather plant schedule stage stage.own stage.spread stage.site stage.blend"
                    + " stage.hold stage.link stage.neighbours settings pipeline journal forecast alert farm upgrade";

    /** A module, its packages, and the other modules that it may use. A package may use those that come before it. */
    record Part(String module, String packages, String uses) {}

    private static final List<Part> PARTS = List.of(
            new Part("forecast-core", CORE, ""),
            new Part("schemas", "avro wire cluster", "forecast-core"),
            new Part("history", "history", "forecast-core schemas"),
            new Part("backtest", "output page backtest", "forecast-core schemas history"),
            new Part("stream-app", "stream.store stream.time stream.http stream", "forecast-core schemas"),
            new Part("load-generator", "feed", "forecast-core schemas history"),
            new Part("weather-poller", "poller", "forecast-core schemas history"),
            new Part("opcua", "opcua", "forecast-core schemas"),
            new Part("local-cluster", "embedded", "forecast-core schemas"),
            new Part(
                    "cli",
                    "cli",
                    "forecast-core schemas history backtest stream-app load-generator weather-poller opcua local-cluster"));

    private static List<String> packages(String names) {
        return Arrays.stream(names.split(" ")).map(name -> "windsift." + name).toList();
    }

    static List<Part> parts() {
        return PARTS;
    }

    @Test
    void everyPackageHasItsPlace() {
        assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(PARTS.stream()
                        .flatMap(part -> packages(part.packages()).stream())
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("parts")
    void aPackageIsInItsModuleAndUsesOnlyWhatIsBelowIt(Part part) {
        List<String> allowed = new ArrayList<>();
        PARTS.stream()
                .filter(other -> List.of(part.uses().split(" ")).contains(other.module()))
                .forEach(other -> allowed.addAll(packages(other.packages())));
        for (String name : packages(part.packages())) {
            allowed.add(name);
            String[] forbidden = PARTS.stream()
                    .flatMap(other -> packages(other.packages()).stream())
                    .filter(other -> !allowed.contains(other))
                    .toArray(String[]::new);

            noClasses()
                    .that()
                    .resideInAPackage(name)
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(forbidden)
                    .check(CLASSES);
            assertThat(CLASSES.stream().filter(type -> type.getPackageName().equals(name)))
                    .allMatch(type ->
                            type.getSource().orElseThrow().getUri().toString().contains("/" + part.module() + "/"));
        }
    }

    @Test
    void theCoreHasNoKafkaNoFilesNoNetworkAndNoClock() {
        String[] core = packages(CORE).toArray(String[]::new);

        noClasses()
                .that()
                .resideInAnyPackage(core)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\..*|java\\.net\\..*|java\\.nio\\.file\\.Files|java\\.io\\.File.*|java\\.time\\.Clock")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(CLASSES);
    }

    @Test
    void filesAndBacktestsUseNothingThatNeedsKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("history output page backtest").toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.kafka\\..*|windsift\\.cluster\\..*|windsift\\.wire\\.(Records|PlainJson|\\w+Exception)")
                .check(CLASSES);
    }
}
