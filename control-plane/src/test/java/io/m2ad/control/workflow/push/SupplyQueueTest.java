package io.m2ad.control.workflow.push;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SupplyQueueTest {
  private static final Instant START = Instant.EPOCH;
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int QUARTER = (int) (SupplyQueue.MOST_UNCONFIRMED_BYTES / 4);
  private static final SupplyQueue.Push FIRST = new SupplyQueue.Push(1, 1);

  private final SupplyQueue queue = new SupplyQueue();

  @BeforeEach
  void theJobAsksTwiceForEachOfTenModels() {
    LongStream.range(0, 20).forEach(n -> queue.add(n % 10));
  }

  private List<Long> sendAll(Instant now) {
    List<Long> sent = new ArrayList<>();
    for (Optional<Long> next = queue.next(now); next.isPresent(); next = queue.next(now)) {
      queue.noteSent(next.get(), FIRST, QUARTER, now, PATIENCE);
      sent.add(next.get());
    }
    return sent;
  }

  @Test
  void eachConfirmationMakesRoomForOneMore() {
    assertThat(sendAll(START)).containsExactly(0L, 1L, 2L, 3L);
    assertThat(queue.confirm(1)).isTrue();
    assertThat(sendAll(START)).containsExactly(4L);
  }

  @Test
  void aModelThatTheJobHasGotMeanwhileIsNotSent() {
    assertThat(queue.confirm(2)).isFalse();
    assertThat(sendAll(START)).containsExactly(0L, 1L, 3L, 4L);
  }

  @Test
  void modelsThatAreNeverConfirmedHoldUpNoOthersForLong() {
    sendAll(START);
    assertThat(sendAll(START.plus(PATIENCE))).isEmpty();
    assertThat(sendAll(START.plusSeconds(6))).containsExactly(4L, 5L, 6L, 7L);
    assertThat(sendAll(START.minusSeconds(3600))).containsExactly(8L, 9L);
    assertThat(queue.isEmpty()).isTrue();
  }

  @Test
  void aCopyWaitsForTheFirstToBeLostButAnotherModelDoesNot() {
    sendAll(START);
    assertThat(queue.isUnderWay(0, FIRST)).isTrue();
    assertThat(queue.isUnderWay(0, new SupplyQueue.Push(1, 2))).isFalse();
    sendAll(START.plusSeconds(6));
    assertThat(queue.isUnderWay(0, FIRST)).isFalse();
  }
}
