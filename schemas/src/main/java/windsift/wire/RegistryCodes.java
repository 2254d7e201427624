package windsift.wire;

import java.net.HttpURLConnection;
import java.util.Set;

/** What a registry's HTTP status and its own error code mean together. A proxy's answer has no such code, and means neither. */
final class RegistryCodes {
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);
    private static final int DENIED = 40301;

    private RegistryCodes() {}

    static boolean isNotFound(int status, int errorCode) {
        return status == HttpURLConnection.HTTP_NOT_FOUND && NOT_FOUND.contains(errorCode);
    }

    /** Whether it knows the user, who lacks the right to one subject. */
    static boolean isDenied(int status, int errorCode) {
        return status == HttpURLConnection.HTTP_FORBIDDEN && errorCode == DENIED;
    }
}
