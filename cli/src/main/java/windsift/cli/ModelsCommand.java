package windsift.cli;

import java.util.Locale;
import picocli.CommandLine.Command;
import windsift.stage.own.Catalogue;

@Command(name = "models", description = "Lists the models, with their sources.", footer = "  windsift models")
final class ModelsCommand implements Runnable {
    private final Terminal terminal;

    ModelsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        Catalogue.entries()
                .forEach(entry -> terminal.print(
                        String.format(Locale.ROOT, "%-13s %-60s %s%n", entry.name(), entry.summary(), entry.source())));
    }
}
