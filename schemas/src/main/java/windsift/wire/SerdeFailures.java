package windsift.wire;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Tells from another serde's exception whether its registry or the record is at fault. Confluent's serde wraps both in the same class, and
 * Avro reports corrupt bytes as an {@link IOException} too, so the causes have to be looked at.
 */
final class SerdeFailures {
    private static final int MOST_CAUSES = 20;
    private static final List<Class<?>> OUTAGES = List.of(
            RetriableException.class,
            AuthenticationException.class,
            AuthorizationException.class,
            SocketException.class,
            InterruptedIOException.class,
            UnknownHostException.class,
            SSLException.class);
    private static final Pattern HTTP_CLIENT =
            Pattern.compile("(java|sun|jdk\\.internal)\\.net\\..*|.*\\.client\\.rest\\..*");

    private SerdeFailures() {}

    /** An older registry has no route for GUIDs, so any 404 for one is the record's fault. Waiting would not help. */
    static boolean isOutage(Throwable failure, boolean isByGuid) {
        List<Throwable> causes = Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .limit(MOST_CAUSES)
                .toList();
        return causes.stream()
                .flatMap(cause -> isOutageByAnswer(cause, isByGuid).stream())
                .findFirst()
                .orElseGet(() -> causes.stream().anyMatch(SerdeFailures::isOfTheNetwork));
    }

    /** Confluent's {@code RestClientException} holds the registry's answer. It is not on the class path at compile time. */
    private static Optional<Boolean> isOutageByAnswer(Throwable cause, boolean isByGuid) {
        try {
            Class<?> type = cause.getClass();
            if (type.getMethod("getStatus").invoke(cause) instanceof Integer status
                    && type.getMethod("getErrorCode").invoke(cause) instanceof Integer code) {
                boolean isMissing = RegistryCodes.isNotFound(status, code)
                        || (isByGuid && status == HttpURLConnection.HTTP_NOT_FOUND);
                return Optional.of(!isMissing && !RegistryCodes.isDenied(status, code));
            }
            return Optional.empty();
        } catch (ReflectiveOperationException noAnswer) {
            return Optional.empty();
        }
    }

    private static boolean isOfTheNetwork(Throwable cause) {
        return OUTAGES.stream().anyMatch(type -> type.isInstance(cause))
                || (cause instanceof IOException
                        && Arrays.stream(cause.getStackTrace())
                                .anyMatch(frame -> HTTP_CLIENT
                                        .matcher(frame.getClassName())
                                        .matches()));
    }
}
