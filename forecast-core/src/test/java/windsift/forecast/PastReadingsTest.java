package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Winds;
import windsift.journal.RebuildCause;
import windsift.step.Reading;
import windsift.step.Verdict;
import windsift.targets.Status;

/** Readings that come after later ones teach the model: an outage's backlog, and history for a sensor that is live. */
class PastReadingsTest {
    private static final Settings LIGHT = Winds.small("light");
    private static final List<Reading> READINGS = Winds.readings(Winds.speeds(2600, 1));
    // The outage comes when the journal no longer holds every step, so a rebuild could not give the unbroken forecasts.
    private static final int DOWN = 2300;
    private static final int UP = 2330;
    private static final List<Forecast> UNBROKEN = Winds.forecasts(LIGHT, READINGS);

    private final Mast mast = new Mast(LIGHT);

    private void sendAtStep(int step, int reading) {
        mast.send(READINGS.get(reading), Winds.at(step + 1));
    }

    private void assertUnbrokenFrom(int step) {
        assertThat(mast.flush().from(step)).isEqualTo(UNBROKEN.subList(step, UNBROKEN.size()));
        assertThat(mast.verdicts).noneMatch(Verdict::isRejection);
        assertThat(mast.strays).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 30})
    void aBacklogBetweenLiveReadingsLosesNoLiveForecastAndEndsAsIfThereHadBeenNoOutage(int backlogPerLive) {
        mast.sendLive(READINGS.subList(0, DOWN));
        int missed = DOWN;
        for (int live = UP; live < READINGS.size(); live++) {
            sendAtStep(live, live);
            for (int i = 0; i < backlogPerLive && missed < UP; i++) {
                sendAtStep(live, missed++);
                mast.restore();
            }
        }
        assertUnbrokenFrom(UP + (UP - DOWN) / backlogPerLive + 1);
        assertThat(mast.from(UP)).hasSize(READINGS.size() - UP);
        assertThat(mast.forecasts).extracting(Forecast::cutoff).isSorted().doesNotHaveDuplicates();
        assertThat(mast.rebuilds).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBacklogThatComesNewestFirstIsLearnedWhetherOrNotItIsLive(boolean live) {
        mast.sendLive(READINGS.subList(0, DOWN));
        for (int reading = UP; reading >= DOWN; reading--) {
            sendAtStep(live ? UP : 100_000, reading);
        }
        mast.sendLive(READINGS.subList(UP + 1, READINGS.size()));
        assertUnbrokenFrom(UP + 1);
        assertThat(mast.from(UP).get(0).status()).isEqualTo(Status.AFTER_GAP);
    }

    @Test
    void aFastSensorsBacklogThatComesInPartsFillsItsSteps() {
        double[] speeds = Winds.speeds(2000, 2);
        List<Reading> minutes = IntStream.range(0, 2000)
                .mapToObj(i -> new Reading(Winds.START.plusSeconds(60L * i), speeds[i], i % 360, 60))
                .toList();
        int missed = 1000;
        for (int live = 0; live < minutes.size(); live = live == 999 ? 1200 : live + 1) {
            Instant now = minutes.get(live).time().plusSeconds(60);
            mast.send(minutes.get(live), now);
            for (int i = 0; i < 3 && live >= 1200 && missed < 1200; i++) {
                mast.send(minutes.get(missed++), now);
            }
        }
        assertThat(mast.verdicts).noneMatch(Verdict::isRejection);
        assertThat(mast.from(130))
                .hasSize(70)
                .isEqualTo(Mast.after(LIGHT, minutes).from(130));
    }

    @Test
    void aModelThatIsBehindMakesTheSameForecastsAsOneThatIsNot() {
        var behind = new Mast(LIGHT);
        for (Mast each : List.of(mast, behind)) {
            each.sendLive(READINGS.subList(0, 300));
            behind.stepsLeft = each != behind ? Long.MAX_VALUE : 0;
            for (int live = 330; live < 350; live++) {
                each.send(READINGS.get(live), Winds.at(live + 1));
                each.send(READINGS.get(live - 30), Winds.at(live + 1));
                each.restore();
            }
        }
        assertThat(behind.forecaster.isBehind()).isTrue();
        behind.stepsLeft = Long.MAX_VALUE;
        assertThat(behind.flush().forecasts).isEqualTo(mast.flush().forecasts);
    }

    @Test
    void aBacklogIsCheckedLikeLiveReadingsAndIsLateOnceTheWaitIsOver() {
        mast.sendLive(READINGS.subList(0, 100));
        mast.sendLive(READINGS.subList(130, 132));
        Instant now = Winds.at(132);
        assertThat(mast.send(READINGS.get(110), now)).isEqualTo(Verdict.BACKLOG);
        assertThat(mast.send(READINGS.get(110), now)).isEqualTo(Verdict.DUPLICATE);
        assertThat(mast.send(new Reading(Winds.at(110), 1, 0, 600), now)).isEqualTo(Verdict.CONFLICT);
        assertThat(mast.send(new Reading(Winds.at(111), 65.535, 0, 600), now)).isEqualTo(Verdict.SPIKE);

        mast.sendLive(READINGS.subList(132, 200));
        assertThat(mast.send(READINGS.get(112), Winds.at(200))).isEqualTo(Verdict.LATE);
        assertThat(mast.storage.values.keySet()).noneMatch(key -> key.contains("backlog"));
    }

    @Test
    void aStrayStampIsStillRejectedWhereTheRecordsTimestampsOnlyCopyTheStamps() {
        IntStream.of(0, 1, 2, 500, 3, 4).mapToObj(READINGS::get).forEach(reading -> mast.send(reading, reading.time()));
        assertThat(mast.strays).isOne();
        assertThat(mast.forecasts).isEqualTo(UNBROKEN.subList(0, 5));
    }

    @Test
    void historyTeachesANewSensorAllOfItAndPublishesNothing() {
        mast.teach(READINGS.subList(0, 2400));
        assertThat(mast.forecasts).isEmpty();
        mast.restore();
        mast.sendLive(READINGS.subList(2400, 2600));
        assertUnbrokenFrom(2400);
        assertThat(mast.send(READINGS.get(2399), Winds.NOW)).isEqualTo(Verdict.LATE);
    }

    @Test
    void historyWarmsALiveSensorWhoseOwnStepsStand() {
        mast.sendLive(READINGS.subList(500, 520));
        assertThat(mast.statuses()).containsOnly(Status.WARMING_UP);
        List<Reading> history = new ArrayList<>(READINGS.subList(0, 505));
        history.set(502, new Reading(Winds.at(502), 1, 0, 600));
        mast.teach(history);
        mast.restore();
        mast.sendLive(READINGS.subList(520, 2600));

        assertUnbrokenFrom(520);
        assertThat(mast.forecasts).hasSize(2100);
        assertThat(mast.rebuilds).containsExactly(RebuildCause.HISTORY);
    }

    @Test
    void historyThatTheSensorAlreadyHasChangesNothing() {
        mast.teach(READINGS.subList(0, 2400));
        mast.sendLive(READINGS.subList(2400, 2410));
        mast.teach(READINGS.subList(0, 2405));
        mast.sendLive(READINGS.subList(2410, 2600));
        assertUnbrokenFrom(2400);
        assertThat(mast.rebuilds).isEmpty();
    }

    @Test
    void aReplayOfHistoryThatWasCutOffCanBeRunAgain() {
        READINGS.subList(0, 200).forEach(reading -> mast.forecaster.teach(reading, Winds.NOW, false));
        mast.teach(READINGS.subList(0, 300));
        mast.sendLive(READINGS.subList(300, 2600));
        assertUnbrokenFrom(300);
    }

    @Test
    void aStepThatIsStillRunningIsNoHistory() {
        assertThat(mast.forecaster
                        .teach(READINGS.get(9), Winds.at(9).plusSeconds(599), true)
                        .verdict())
                .isEqualTo(Verdict.NOT_HISTORY);
    }

    @Test
    void erasingLeavesNothingOfABacklogOrOfHistory() {
        mast.sendLive(READINGS.subList(100, 110));
        mast.sendLive(READINGS.subList(130, 132));
        sendAtStep(131, 120);
        mast.forecaster.teach(new Reading(Winds.at(0), 5, 0, 60), Winds.NOW, false);
        mast.forecaster.teach(new Reading(Winds.at(2), 5, 0, 60), Winds.NOW, false);
        mast.forecaster.save();
        SensorForecaster.erase(mast.storage);
        assertThat(mast.storage.values).isEmpty();
    }

    @Test
    void aBacklogForTheStepThatAnOutageCutShortClosesNoStepTwice() {
        IntStream.of(600, 1620, 1020, 1080, 1680)
                .forEach(second -> mast.send(
                        new Reading(Winds.START.plusSeconds(second), 5, 0, 60),
                        Winds.START.plusSeconds(second == 600 ? 660 : 1740)));
        assertThat(mast.flush().forecasts).extracting(Forecast::cutoff).containsExactly(Winds.at(1), Winds.at(2));
    }

    @Test
    void droppedReadingsDoNotUseUpTheWaitThatAnOutageNeeds() {
        IntStream.range(0, 194)
                .filter(step -> step % 40 != 39 && (step < 165 || step >= 190))
                .forEach(step -> sendAtStep(step, step));
        assertThat(mast.send(READINGS.get(170), Winds.at(194))).isEqualTo(Verdict.BACKLOG);
    }

    @Test
    void theFirstLiveReadingIsJudgedByTheHistoryBeforeIt() {
        mast.teach(READINGS.subList(0, 100));
        assertThat(mast.send(new Reading(Winds.at(100), 45, 0, 600), Winds.at(101)))
                .isEqualTo(Verdict.SPIKE);
        assertThat(mast.send(READINGS.get(101), Winds.at(102))).isEqualTo(Verdict.USED);
    }

    @Test
    void historyThatFillsARecentGapGivesTheSameForecastsWhateverTheCheckpoints() {
        var seldom = new Mast(LIGHT.with("checkpoint", "1000"));
        for (Mast each : List.of(mast, seldom)) {
            Stream.concat(READINGS.subList(0, 2400).stream(), READINGS.subList(2405, 2420).stream())
                    .forEach(reading -> each.send(reading, Winds.NOW));
            each.teach(READINGS.subList(2400, 2405));
            each.send(READINGS.get(2420), Winds.NOW);
        }
        assertThat(seldom.from(2420)).hasSize(1).isEqualTo(mast.from(2420));
    }
}
