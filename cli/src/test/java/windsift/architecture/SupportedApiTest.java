package windsift.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import windsift.decompose.SlidingDecomposition;
import windsift.state.Shelf;

class SupportedApiTest {
    private static final Pattern OWN_CLASS = Pattern.compile("windsift\\.[a-z]+\\.[\\w$]+");

    /** The public classes of {@code windsift.forecast}, and all that their members lead to . */
    private static Set<Class<?>> supported() throws ClassNotFoundException {
        Deque<Class<?>> toVisit = Signatures.publicClasses().stream()
                .filter(type -> type.getPackageName().equals("windsift.forecast"))
                .collect(Collectors.toCollection(ArrayDeque::new));
        Set<Class<?>> found = new HashSet<>();
        while (!toVisit.isEmpty()) {
            Class<?> type = toVisit.remove();
            if (found.add(type)) {
                String signatures = Signatures.visibleMembers(type)
                        .map(Signatures::describe)
                        .collect(Collectors.joining(" "));
                for (Matcher name = OWN_CLASS.matcher(signatures); name.find(); ) {
                    toVisit.add(Class.forName(name.group()));
                }
            }
        }
        return found;
    }

    @Test
    void ofTheStoredStateTheLibraryShowsOnlyTheShelf() throws ClassNotFoundException {
        assertThat(supported())
                .contains(SlidingDecomposition.class)
                .noneMatch(type -> type.getPackageName().matches("windsift\\.(model|learn|settings)"))
                .filteredOn(type -> type.getPackageName().equals("windsift.state"))
                .containsExactlyInAnyOrder(Shelf.class, Shelf.Section.class);
    }
}
