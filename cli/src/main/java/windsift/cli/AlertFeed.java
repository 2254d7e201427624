package windsift.cli;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.cluster.Risks;
import windsift.output.AlertJoin;

/** Reads a forecaster's alerts back from Kafka, a row a step and rule. */
final class AlertFeed implements AutoCloseable {
    private final Risks risks = new Risks();
    private final Follower follower;
    private final AlertJoin join;

    AlertFeed(Cluster cluster, boolean fromBeginning, Consumer<AlertJoin.Row> rows) {
        follower = new Follower(cluster, cluster.risksTopic(), fromBeginning);
        join = new AlertJoin(rows);
    }

    /** Takes what has arrived. */
    void read() {
        risks.read(follower, join::add);
    }

    /** Takes all that has been committed. */
    void readToEnd() {
        for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); ) {
            read();
        }
    }

    /** Passes on the rows whose windows are not over. */
    void finish() {
        join.finish();
    }

    @Override
    public void close() {
        follower.close();
    }
}
