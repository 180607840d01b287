package backchannel.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import org.junit.jupiter.api.Test;

class ReusedBufferTest {
  @Test
  void bytesThatAreStillQueuedAreNeverWrittenOver() {
    ReusedBuffer buffers = new ReusedBuffer();
    ByteBuf queued = buffers.directBuffer(8).writeLong(1);
    ByteBuf meanwhile = buffers.directBuffer(8).writeLong(2);
    assertThat(queued.readLong()).isEqualTo(1);
    queued.release();
    assertThat(meanwhile.release()).isTrue();

    ByteBuf next = buffers.directBuffer(8);
    assertThat(next).isSameAs(queued);
    assertThat(next.writerIndex()).isZero();
  }
}
