package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import windsift.cluster.ClusterException;
import windsift.history.HistoryException;
import windsift.state.StateException;
import windsift.step.Durations;
import windsift.wire.RegistryException;

/** The entry point: it picks the command, and turns what goes wrong into one message and an exit code. */
@Command(
        name = "windsift",
        description = "Streaming wind-speed forecasts on Kafka.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        footerHeading = "%nExample:%n",
        footer = "  windsift demo")
public final class Main {
    private static final int FAILED = 1;
    private static final int BAD_USAGE = 2;
    private static final int INTERRUPTED = 130;

    /** An API key after its name: in a URL, in a setting, or in a list of quoted arguments. */
    private static final Pattern NAMED_KEY = Pattern.compile("(?i)(api[._-]?key(?:=|%3D|', '))[^&\\s']+");

    private Main() {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        var terminal = new Terminal(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16),
                new OutputStreamWriter(System.err, UTF_8),
                System.getenv(),
                Boolean.getBoolean("windsift.terminal"));
        Signals.onTermination(() -> {
            if (terminal.isStopping()) {
                Runtime.getRuntime().halt(INTERRUPTED);
            }
            terminal.requestStop();
        });
        System.exit(run(terminal, arguments));
    }

    static int run(Terminal terminal, String... arguments) {
        var line = new CommandLine(new Main());
        Stream.of(
                        new DemoCommand(terminal),
                        new BrokerCommand(terminal),
                        new RunCommand(terminal),
                        new ReplayCommand(terminal),
                        new WeatherCommand(terminal),
                        new LoadCommand(terminal),
                        new TailCommand(terminal),
                        new BacktestCommand(terminal),
                        new DecomposeCommand(terminal),
                        new ConvertCommand(terminal),
                        new OpcUaCommand(terminal),
                        new FarmsCommand(terminal),
                        new AlertsCommand(terminal),
                        new ExportCommand(terminal),
                        new ForgetCommand(terminal),
                        new RepairCommand(terminal),
                        new ModelsCommand(terminal))
                .forEach(line::addSubcommand);
        line.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, Main::duration)
                .setParameterExceptionHandler((error, given) -> misuse(terminal, error))
                .setExecutionExceptionHandler((error, command, parsed) -> failure(terminal, error));
        if (arguments.length == 0) {
            line.usage(terminal.err());
            return BAD_USAGE;
        }
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.fail("Out of memory. Give Java more, for example with JAVA_OPTS=-Xmx4g.");
            return FAILED;
        } finally {
            terminal.clearStatus();
            terminal.out().flush();
        }
    }

    private static Duration duration(String text) {
        try {
            return Durations.parse(text);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    private static int misuse(Terminal terminal, ParameterException error) {
        String hint = error instanceof CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? " Did you mean " + unmatched.getSuggestions().get(0) + "?"
                : "";
        // The message quotes the arguments that it stumbled on, which may hold an API key.
        String message = NAMED_KEY.matcher(String.valueOf(error.getMessage())).replaceAll("$1***");
        terminal.fail(message.replaceFirst("\\.?$", ".") + hint + " See `"
                + error.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
        return BAD_USAGE;
    }

    private static int failure(Terminal terminal, Exception error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof Terminal.Stopped) {
                terminal.fail(
                        terminal.hasLostOutput()
                                ? "Stopped: the output is closed or full."
                                : "Stopped before the end.");
                return terminal.hasLostOutput() ? FAILED : INTERRUPTED;
            }
            boolean usersMistake = cause instanceof UsageException
                    || cause instanceof HistoryException
                    || cause instanceof ConfigException
                    || cause instanceof StateException;
            if (usersMistake || cause instanceof ClusterException || cause instanceof RegistryException) {
                terminal.fail(String.valueOf(cause.getMessage()));
                return usersMistake ? BAD_USAGE : FAILED;
            }
        }
        if (error instanceof IOException || error instanceof UncheckedIOException || error instanceof KafkaException) {
            Throwable cause = requireNonNullElse(error.getCause(), error);
            terminal.fail(
                    cause instanceof FileSystemException file
                            ? file.getFile() + ": "
                                    + requireNonNullElse(
                                            file.getReason(),
                                            "cannot be used (" + file.getClass().getSimpleName() + ")")
                            : cause.toString());
            return FAILED;
        }
        // A fault in windsift itself. As an entry of the log, it keeps its stack trace in any format.
        LoggerFactory.getLogger(Main.class).error("Unexpected failure", error);
        return FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "windsift " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
