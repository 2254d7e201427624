package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class TaskTicksTest {
    private final MockProcessorContext<Void, Void> context =
            new MockProcessorContext<>(new Properties(), new TaskId(1, 3), null);
    private final List<String> events = new ArrayList<>();

    @Test
    void aTaskWithStateDoesNoWorkUntilItHasReadARecordAndKeepsAskingForOne() {
        TaskTicks ticks = start(true);
        tick(60);
        assertThat(events).containsExactly("wake 3", "wake 3");

        ticks.onRecord();
        tick(1);
        assertThat(events).containsExactly("wake 3", "wake 3", "work");
    }

    @Test
    void aTaskWithoutStateLeavesItsTopicEmpty() {
        start(false);
        tick(60);
        assertThat(events).isEmpty();
    }

    private TaskTicks start(boolean hasState) {
        return new TaskTicks(context, hasState, partition -> events.add("wake " + partition), () -> events.add("work"));
    }

    private void tick(int times) {
        for (int i = 0; i < times; i++) {
            context.scheduledPunctuators().get(0).getPunctuator().punctuate(i);
        }
    }
}
