package backchannel.emulator.channel.medium;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/** Cuts messages of any size, even part of a sample, into blocks of little-endian float32. */
final class Reblocker {
  /** Beyond this a sample's square would overflow. */
  private static final float LARGEST = 0x1p50f;

  /** Where blocks go. */
  interface Blocks {
    float[] claim() throws InterruptedException;

    void publish(float[] block);
  }

  private final ByteBuffer bytes;
  private final FloatBuffer values;
  private final Blocks blocks;
  private long skipBytes;
  private volatile long badValues;

  Reblocker(int blockSamples, Blocks blocks) {
    this.blocks = blocks;
    bytes = ByteBuffer.allocate(2 * Float.BYTES * blockSamples).order(ByteOrder.LITTLE_ENDIAN);
    values = bytes.asFloatBuffer();
  }

  /** Throws away this much of what comes next. */
  void skip(long count) {
    skipBytes = count;
  }

  void take(byte[] message) throws InterruptedException {
    int at = (int) Math.min(skipBytes, message.length);
    skipBytes -= at;
    while (at < message.length) {
      int length = Math.min(bytes.remaining(), message.length - at);
      bytes.put(message, at, length);
      at += length;
      if (!bytes.hasRemaining()) {
        bytes.clear();
        finishBlock();
      }
    }
  }

  private void finishBlock() throws InterruptedException {
    float[] block = blocks.claim();
    values.get(0, block);
    long bad = badValues;
    for (int i = 0; i < block.length; i++) {
      if (!(Math.abs(block[i]) < LARGEST)) {
        block[i] = 0;
        bad++;
      }
    }
    badValues = bad;
    blocks.publish(block);
  }

  /** The values that were not numbers, or were absurdly large, and became zeros. */
  long badValues() {
    return badValues;
  }
}
