package windsift.architecture;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a program can rely on in windsift's public classes. */
final class Signatures {
    private Signatures() {}

    static List<Class<?>> publicClasses() {
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("windsift").stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(Signatures::isVisible)
                        .toList();
    }

    /** The constructors, methods and fields that a class declares for other packages to use. */
    static Stream<Member> visibleMembers(Class<?> type) {
        return Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Arrays::stream)
                .filter(member -> !member.isSynthetic())
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    static String describe(Member member) {
        String declaration;
        if (member instanceof Field field) {
            declaration = name(field.getGenericType()) + " " + field.getName();
        } else if (member instanceof Method method) {
            declaration = name(method.getGenericReturnType()) + " " + method.getName() + parameters(method);
        } else {
            declaration = "new" + parameters((Constructor<?>) member);
        }
        return declaration;
    }

    private static String parameters(Executable code) {
        return "(" + names(code.getGenericParameterTypes()) + (code.isVarArgs() ? "...)" : ")")
                + (code.getExceptionTypes().length > 0 ? " throws " + names(code.getGenericExceptionTypes()) : "");
    }

    private static String names(Type[] types) {
        return Arrays.stream(types).map(Signatures::name).collect(Collectors.joining(", "));
    }

    private static String name(Type type) {
        return type.getTypeName().replaceAll("java\\.(lang|util|time)\\.(?=[A-Z])", "");
    }
}
