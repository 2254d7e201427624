package windsift.stream.http;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Keeps threads free for the health probes, whatever other clients do. An answer is made in memory, and sent without a thread that
 * waits for the client to read it. Beyond so many answers in the making, or so many bytes unread, a request gets 503.
 */
final class SlowClients extends Handler.Wrapper {
    /** Fewer than the server's 250 threads. */
    private static final int MOST_IN_THE_MAKING = 200;

    private static final int MOST_UNREAD_BYTES = 32 << 20;

    private final Semaphore making = new Semaphore(MOST_IN_THE_MAKING);
    private final AtomicLong unread = new AtomicLong();

    @Override
    public boolean handle(Request request, Response response, Callback done) throws Exception {
        if (Request.getPathInContext(request).startsWith("/health/")) {
            return answer(request, response, done);
        }
        if (unread.get() > MOST_UNREAD_BYTES || !making.tryAcquire()) {
            response.setStatus(HttpStatus.SERVICE_UNAVAILABLE_503);
            response.getHeaders()
                    .put(HttpHeader.CONTENT_TYPE, "application/json")
                    .put(HttpHeader.RETRY_AFTER, 1);
            Content.Sink.write(response, true, "{\"error\":\"The server is busy. Ask again shortly\"}", done);
            return true;
        }
        try {
            return answer(request, response, done);
        } finally {
            making.release();
        }
    }

    private boolean answer(Request request, Response response, Callback done) throws Exception {
        var body = new ByteArrayOutputStream();
        var inMemory = new Response.Wrapper(request, response) {
            @Override
            public void write(boolean isLast, @Nullable ByteBuffer bytes, Callback written) {
                if (bytes != null) {
                    body.writeBytes(BufferUtil.toArray(bytes));
                    bytes.position(bytes.limit());
                }
                written.succeeded();
            }
        };
        return super.handle(
                request, inMemory, Callback.from(() -> send(body.toByteArray(), response, done), done::failed));
    }

    /** The server's idle timeout ends a write that the client never reads. */
    private void send(byte[] body, Response response, Callback done) {
        unread.addAndGet(body.length);
        response.write(true, ByteBuffer.wrap(body), Callback.from(() -> unread.addAndGet(-body.length), done));
    }
}
