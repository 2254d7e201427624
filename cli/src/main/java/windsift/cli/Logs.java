package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends all logging to standard error. It is public only so that Logback can find it. */
public final class Logs extends ContextAwareBase implements Configurator {
    private static volatile Level libraryLevel = Level.OFF;
    private static volatile LogFormat format = LogFormat.TEXT;

    /** Takes the settings. The level is that of the libraries; windsift's own entries are always written. */
    static void use(String level, LogFormat chosen) {
        format = chosen;
        // Most commands log nothing, and need not wait for Logback to start.
        if (!Level.toLevel(level).equals(libraryLevel)) {
            libraryLevel = Level.toLevel(level);
            if (LoggerFactory.getILoggerFactory() instanceof LoggerContext context) {
                context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(libraryLevel);
            }
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        var standardError = new AppenderBase<ILoggingEvent>() {
            @Override
            protected void append(ILoggingEvent event) {
                String stackTrace = event.getThrowableProxy() == null
                        ? null
                        : ThrowableProxyUtil.asString(event.getThrowableProxy());
                String entry = format.entry(
                        event.getInstant(),
                        event.getLevel().toString(),
                        event.getLoggerName(),
                        String.valueOf(event.getFormattedMessage()),
                        stackTrace);
                System.err.writeBytes((entry + "\n").getBytes(UTF_8));
            }
        };
        standardError.setContext(context);
        standardError.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(standardError);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(libraryLevel);
        context.getLogger("windsift").setLevel(Level.INFO);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
