package backchannel.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A decoder that is stuck, behind a queue of half a second: 44 frames of 11.52 ms. */
class DecoderPoolTest {
  private static final int FRAMES = 400;
  private static final int QUEUE = 44;

  private final CompletableFuture<Integer> unstuck = new CompletableFuture<>();
  private final List<Long> echoed = new ArrayList<>();

  /** Gives the receiver every frame, and returns whether each was "decoded" or "dropped". */
  private List<String> receive(String schedule, Runnable beforeWaiting)
      throws InterruptedException {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(
                "outer.code=uncoded",
                "outer.info_bits=2304",
                "inner.rounds=1",
                "stream.sample_rate=100k",
                "stream.schedule=" + schedule,
                "stop.frames=" + FRAMES));
    FrameSink stuck = (frame, decoded, sent) -> unstuck.join();
    SlotSink wire =
        new SlotSink() {
          @Override
          public void slot(long index, float[] samples) {
            echoed.add(index);
          }

          @Override
          public void lost(long index) {}
        };
    BlockingQueue<String> told = new LinkedBlockingQueue<>();
    Journal journal =
        proxy(
            Journal.class,
            (unused, entry, values) ->
                entry.getName().equals("decoded")
                    && told.add(
                        ((FrameReport) values[1]).bitErrors == FrameReport.DROPPED
                            ? "dropped"
                            : "decoded"));

    List<String> entries = new ArrayList<>();
    InnerDecoding code = InnerDecoding.of(link);
    try (DecoderPool decoder =
        new DecoderPool(
            link.air(),
            2,
            new FrameDelivery(link.air(), stuck, () -> 0, journal),
            new DecoderPool.Caller(beforeWaiting, () -> {}, Throwable::printStackTrace))) {
      Receiver receiver =
          new Receiver(
              link.air(),
              group -> code,
              journal,
              decoder,
              PowerWatch.NONE,
              link.air().feedbackSender(new HeaderLog(1), wire));
      for (long slot = 0; slot < FRAMES; slot++) {
        receiver.symbols(slot, new SlotHeader().set(slot, 0), new float[2304], Double.NaN);
        decoder.wake();
      }
      assertThat(echoed).isEqualTo(LongStream.range(0, FRAMES).boxed().toList());
      unstuck.complete(0);
      while (entries.size() < FRAMES) {
        entries.add(told.take());
      }
    }
    return entries;
  }

  @Test
  void onTheFixedScheduleItDelaysNoEchoAndItsFramesAreDropped() throws InterruptedException {
    List<String> entries = receive("fixed", () -> fail("An echo waited"));

    assertThat(entries).filteredOn("decoded"::equals).hasSize(QUEUE);
    assertThat(entries).filteredOn("dropped"::equals).hasSize(FRAMES - QUEUE);
  }

  @Test
  void onTheAdaptiveScheduleItHoldsTheAnswersBackAndNothingIsDropped() throws InterruptedException {
    List<Integer> echoesAtEachWait = new ArrayList<>();

    List<String> entries =
        receive(
            "adaptive",
            () -> {
              echoesAtEachWait.add(echoed.size());
              unstuck.complete(0);
            });

    assertThat(echoesAtEachWait).first().isEqualTo(QUEUE + 1);
    assertThat(entries).containsOnly("decoded");
  }

  /** Group 0 is held in its decoder until group 1 is decoded, or the test lets it go. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void groupsAreDecodedSideBySideUnlessTheCodeIsSequentialAndAreDeliveredInOrder(
      boolean sequential) {
    LinkDesign link = LinkDesign.of(Experiments.of("outer.code=uncoded", "outer.info_bits=2304"));
    AirInterface plain = link.air();
    AirInterface air =
        new AirInterface(
            plain.frames(),
            plain.inner(),
            plain.stopRule(),
            plain.headers(),
            plain.shortAnswers(),
            plain.waveform(),
            plain.frameLimit(),
            plain.outside(),
            sequential);
    List<Integer> decoded = new CopyOnWriteArrayList<>();
    List<Long> delivered = new CopyOnWriteArrayList<>();
    FrameSink sink = (frame, bits, sent) -> delivered.add(frame) ? 0 : 1;
    Runnable nothing = () -> {};
    try (DecoderPool pool =
        new DecoderPool(
            air,
            2,
            new FrameDelivery(
                air, sink, () -> 0, proxy(Journal.class, (self, call, values) -> null)),
            new DecoderPool.Caller(nothing, nothing, Throwable::printStackTrace))) {
      HeardRounds first = heard(link, 0, () -> decoded.add(unstuck.join()));
      HeardRounds second = heard(link, 1, () -> unstuck.complete(decoded.add(1) ? 0 : -1));
      pool.decode(first);
      pool.decode(second);
      pool.wake();
      if (sequential) {
        LockSupport.parkNanos(50_000_000);
        unstuck.complete(0);
      }
      pool.await(second);
    }

    assertThat(decoded).isEqualTo(sequential ? List.of(0, 1) : List.of(1, 0));
    assertThat(delivered).containsExactly(0L, 1L);
  }

  /** A group whose inner decoder does only that. */
  private static HeardRounds heard(LinkDesign link, long group, Runnable decode) {
    FeedbackCode.Decoder decoder =
        proxy(
            FeedbackCode.Decoder.class,
            (self, call, values) -> {
              decode.run();
              return null;
            });
    InnerDecoding real = InnerDecoding.of(link);
    FeedbackCode code = proxy(FeedbackCode.class, (self, call, values) -> decoder);
    HeardRounds heard =
        new HeardRounds(
            new InnerDecoding(code, real.channel(), real.echo(), List.of()), link.air().frames());
    heard.group = group;
    return heard;
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
