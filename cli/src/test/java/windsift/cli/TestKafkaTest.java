package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestKafkaTest {
    @ParameterizedTest
    @CsvSource({"localhost,true", "127.0.0.1,true", "172.17.0.1,false", "docker,false"})
    void aContainerIsUsedOnlyWhereItsPortComesOutOnLoopback(String dockerHost, boolean isUsed) {
        assertThat(TestKafka.publishesOnLoopback(dockerHost)).isEqualTo(isUsed);
    }
}
