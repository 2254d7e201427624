package windsift.stream.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TimeSliceTest {
    private long millis = 1_000_000;

    @BeforeEach
    @AfterEach
    void emptyTheQueue() {
        var slice = new TimeSlice(() -> 0);
        IntStream.range(0, 2).forEach(tick -> round(List.of(slice), 0));
    }

    private List<TimeSlice> tasks(int count) {
        return Stream.generate(() -> new TimeSlice(() -> millis * 1_000_000))
                .limit(count)
                .toList();
    }

    /** Gives each task its tick after a poll, and returns those whose work ran. */
    private List<TimeSlice> round(List<TimeSlice> tasks, int workMillis) {
        TimeSlice.startRound();
        List<TimeSlice> served = new ArrayList<>();
        for (TimeSlice slice : tasks) {
            millis += 50;
            slice.run(() -> {
                served.add(slice);
                for (int left = workMillis; left > 0 && slice.hasTime(); left--) {
                    millis++;
                }
            });
        }
        return served;
    }

    @Test
    void thereIsNoTimeOutsideASliceEvenIfSomeWasLeftOver() {
        var slice = new TimeSlice(() -> 0);
        slice.run(() -> assertThat(slice.hasTime()).isTrue());

        assertThat(slice.hasTime()).isFalse();
    }

    @Test
    void manyBusyTasksGetUnderASecondFromPollToPollAndAllHaveTheirTurn() {
        List<TimeSlice> tasks = tasks(76);

        List<List<TimeSlice>> rounds =
                Stream.generate(() -> round(tasks, 60_000)).limit(60).toList();

        assertThat(rounds).allMatch(served -> served.size() <= 4);
        assertThat(tasks)
                .allMatch(task ->
                        rounds.stream().filter(served -> served.contains(task)).count() >= 3);
    }

    @Test
    void tasksThatLeaveWhileTheyWaitHoldUpTheOthersForOneTick() {
        List<TimeSlice> tasks = tasks(76);
        round(tasks, 60_000);
        List<TimeSlice> left = tasks.subList(0, 3);

        round(left, 1);

        assertThat(round(left, 1)).isEqualTo(left);
    }
}
