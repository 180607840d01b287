package backchannel.transport.wire;

import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;

/**
 * Lends one buffer again and again, and turns to Netty's pool only while that one is out. A socket
 * that keeps up needs no other, and is spared the pool's locks and the time to compile its code.
 */
final class ReusedBuffer extends AbstractByteBufAllocator {
  static final int BYTES = 128 << 10;

  /** This class's own reference is never released. The collector frees the memory. */
  private final ByteBuf buffer = Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(BYTES));

  @Override
  protected ByteBuf newDirectBuffer(int bytes, int mostBytes) {
    return buffer.refCnt() == 1 && bytes <= BYTES
        ? buffer.clear().retain()
        : Sockets.ALLOCATOR.directBuffer(bytes, mostBytes);
  }

  @Override
  protected ByteBuf newHeapBuffer(int bytes, int mostBytes) {
    return Sockets.ALLOCATOR.heapBuffer(bytes, mostBytes);
  }

  @Override
  public boolean isDirectBufferPooled() {
    return true;
  }
}
