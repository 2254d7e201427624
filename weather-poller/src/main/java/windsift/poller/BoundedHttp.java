package windsift.poller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import windsift.step.Durations;

/** A GET that is bounded in time and size, can be stopped while it waits, and follows no redirect. */
final class BoundedHttp {
    private static final long STOP_CHECK_MILLIS = 100;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build();
    private final Duration timeout;
    private final Timekeeper time;

    BoundedHttp(Duration timeout, Timekeeper time) {
        this.timeout = timeout;
        this.time = time;
    }

    /**
     * The whole reply, whatever its status.
     *
     * @throws ConnectException if the request never reached the server
     * @throws IOException if there is no whole reply; the message may quote what the server sent
     */
    HttpResponse<String> get(URI uri, int mostBytes) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(uri)
                .header("Accept", "application/json")
                .header("User-Agent", "windsift")
                .build();
        // The client's own timeout ends with the headers, and would let a body trickle in for ever.
        long startNanos = System.nanoTime();
        CompletableFuture<HttpResponse<String>> reply = client.sendAsync(request, head -> new BoundedBody(mostBytes));
        try {
            while (System.nanoTime() - startNanos < timeout.toNanos()) {
                try {
                    return reply.get(STOP_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillWaiting) {
                    time.sleep(Duration.ZERO);
                }
            }
            throw new IOException("no whole reply came within " + Durations.format(timeout));
        } catch (ExecutionException e) {
            throw inPlainWords(requireNonNullElse(e.getCause(), e));
        } finally {
            reply.cancel(true);
        }
    }

    private static IOException inPlainWords(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                return new ConnectException("the server's name is unknown");
            }
        }
        return failure instanceof ConnectException
                ? new ConnectException("the server cannot be reached")
                : new IOException(
                        "the exchange failed (" + requireNonNullElse(failure.getMessage(), "connection closed") + ")");
    }

    private static final class BoundedBody implements HttpResponse.BodySubscriber<String> {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private final CompletableFuture<String> text = new CompletableFuture<>();
        private final int mostBytes;
        private Flow.@Nullable Subscription subscription;

        BoundedBody(int mostBytes) {
            this.mostBytes = mostBytes;
        }

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            this.subscription = subscription;
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            for (ByteBuffer buffer : buffers) {
                if (buffer.remaining() > mostBytes - bytes.size()) {
                    onError(new IOException("the reply is over the limit of " + mostBytes + " bytes"));
                    requireNonNull(subscription).cancel();
                    return;
                }
                byte[] chunk = new byte[buffer.remaining()];
                buffer.get(chunk);
                bytes.writeBytes(chunk);
            }
        }

        @Override
        public void onError(Throwable failure) {
            text.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            text.complete(bytes.toString(UTF_8));
        }

        @Override
        public CompletionStage<String> getBody() {
            return text;
        }
    }
}
