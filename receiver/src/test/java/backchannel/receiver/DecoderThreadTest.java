package backchannel.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.link.Link;
import backchannel.link.SlotSink;
import backchannel.link.experiment.Experiments;
import backchannel.link.measure.JournalBuffer;
import backchannel.link.measure.Ledger;
import backchannel.link.payload.FrameSink;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DecoderThreadTest {
  private static final int FRAMES = 400;

  @Test
  void aStuckDecoderDelaysNoEchoAndItsFramesAreDroppedAndCounted() {
    Link link =
        Link.of(
            Experiments.of(
                "outer.code=uncoded",
                "outer.info_bits=2304",
                "inner.rounds=1",
                "stream.sample_rate=100k",
                "stop.frames=" + FRAMES));
    CompletableFuture<Integer> unstuck = new CompletableFuture<>();
    FrameSink stuck = (frame, decoded, sent) -> unstuck.join();
    List<Long> echoed = new ArrayList<>();
    SlotSink wire =
        new SlotSink() {
          @Override
          public void slot(long index, float[] samples) {
            echoed.add(index);
          }

          @Override
          public void lost(long index) {}
        };
    JournalBuffer journal = new JournalBuffer();
    Ledger ledger = new Ledger(link);
    try (DecoderThread decoder =
        new DecoderThread(
            link, new FrameDecoder(link, stuck, () -> 0, journal), Throwable::printStackTrace)) {
      Receiver receiver = new Receiver(link, journal, decoder, wire);
      for (long slot = 0; slot < FRAMES; slot++) {
        ledger.sent(slot, 1, false, 0, 0);
        receiver.forward().slot(slot, new float[2304]);
        decoder.wake();
      }
      assertThat(echoed).isEqualTo(LongStream.range(0, FRAMES).boxed().toList());

      unstuck.complete(0);
      while (!ledger.done() && !Thread.currentThread().isInterrupted()) {
        ByteBuf entries = Unpooled.buffer();
        journal.drain(entries, journal.pendingBytes());
        JournalBuffer.replay(entries, ledger);
      }
    }
    // The queue holds half a second: 44 frames of 11.52 ms.
    assertThat(ledger.tally().frames()).isEqualTo(44);
    assertThat(ledger.tally().framesDropped()).isEqualTo(FRAMES - 44);
  }
}
