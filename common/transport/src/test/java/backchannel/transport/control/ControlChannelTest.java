package backchannel.transport.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.Payload;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.AirTime;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.wire.Leaks;
import backchannel.transport.wire.Sockets;
import com.fasterxml.jackson.databind.node.TextNode;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;

class ControlChannelTest {
  private static final StreamFormat FORMAT =
      new StreamFormat(1920, 2304, 1152, 1e9 / 3, 21, 64, true, false, AirTime.FULL_DUPLEX);
  private static final List<Message> MESSAGES =
      List.of(
          new Message.Hello(1, Role.RECEIVER, "ab"),
          new Message.Proof("cd", Machine.thisProcess(), 1500, Payload.file(1L << 40)),
          new Message.Prepare(
              3, new TextNode("µ\n\""), FORMAT, 179, Payload.TEST_BITS, false, true),
          new Message.Prepare(4, new TextNode(""), FORMAT, 179, Payload.file(5), true, false),
          new Message.Start(),
          new Message.Acknowledgements(9, List.of(2L, 8L)),
          new Message.Stopped(-4),
          new Message.Failed("no"));

  private final Leaks leaks = new Leaks();

  @AfterProperty
  void nothingLeaked() {
    try (leaks) {
      assertThat(leaks.found()).isEmpty();
    }
  }

  private static final class Side implements ControlChannel.Listener {
    final EmbeddedChannel channel = new EmbeddedChannel();
    final ControlChannel control = new ControlChannel(channel, () -> 0, this);
    final List<Message> heard = new ArrayList<>();
    final List<String> closings = new ArrayList<>();

    @Override
    public void message(Message message) {
      heard.add(message);
    }

    @Override
    public void closed(String how) {
      closings.add(how);
    }

    Side feed(byte[] bytes, Random random) {
      for (int at = 0; at < bytes.length && channel.isOpen(); ) {
        int count = Math.min(bytes.length - at, 1 + random.nextInt(random.nextBoolean() ? 5 : 400));
        channel.writeInbound(Sockets.ALLOCATOR.directBuffer().writeBytes(bytes, at, count));
        at += count;
      }
      return this;
    }
  }

  private static byte[] stream() {
    Side sender = new Side();
    MESSAGES.forEach(message -> sender.control.send(message).syncUninterruptibly());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (ByteBuf frame = sender.channel.readOutbound();
        frame != null;
        frame = sender.channel.readOutbound()) {
      bytes.writeBytes(ByteBufUtil.getBytes(frame));
      frame.release();
    }
    return bytes.toByteArray();
  }

  private static byte[] frame(String body) {
    byte[] bytes = body.getBytes(UTF_8);
    return ByteBuffer.allocate(4 + bytes.length).putInt(bytes.length).put(bytes).array();
  }

  @Property(seed = "5", tries = 50)
  void messagesSurviveAnyCuttingAndJoining(@ForAll long seed) {
    Side side = new Side().feed(stream(), new Random(seed));
    assertThat(side.heard).isEqualTo(MESSAGES);
    assertThat(side.closings).isEmpty();
    side.channel.finishAndReleaseAll();
  }

  @Property(seed = "6", tries = 300)
  void damageEndsInOneClosingAndNeverInAnException(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = stream();
    for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    Side side = new Side().feed(bytes, random);
    side.channel.finishAndReleaseAll();
    assertThat(side.closings).hasSize(1);
    assertThat(side.heard).doesNotContainNull().hasSizeLessThanOrEqualTo(MESSAGES.size());
  }

  @Example
  void aStrangerCannotSendMuchOrNameAClassOrLeaveFieldsOut() {
    List<byte[]> offences =
        List.of(
            ByteBuffer.allocate(4).putInt(ControlChannel.MOST_BYTES_UNTRUSTED + 1).array(),
            "GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8),
            frame("M{\"type\":\"java.io.File\"}"),
            frame("M{\"type\":\"hello\",\"protocol\":1}"),
            frame("Mnull"),
            frame("?12345678"),
            frame("J"));
    for (byte[] offence : offences) {
      Side side = new Side().feed(offence, new Random(1));
      assertThat(side.heard).isEmpty();
      assertThat(side.closings).hasSize(1);
      assertThat(side.channel.isOpen()).isFalse();
    }
  }

  @Example
  void aSilentPeerIsGivenUpWithinThreeSeconds() {
    Side side = new Side();
    side.channel.freezeTime();
    side.control.trust(side, false);
    for (int tenths = 1; tenths <= 30; tenths++) {
      side.channel.advanceTimeBy(100, TimeUnit.MILLISECONDS);
      side.channel.runPendingTasks();
      assertThat(tenths > 20 || side.closings.isEmpty()).isTrue();
    }
    assertThat(side.closings).singleElement().asString().contains("silent");
    side.channel.finishAndReleaseAll();
  }
}
