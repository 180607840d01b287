package backchannel.emulator.coordinator.count;

import backchannel.emulator.statistics.Clusters;
import backchannel.phy.slot.FrameReport;

/** Cuts the counted frames into fades of equal length, and keeps the errors of each. */
final class FadeCounter {
  private final long framesPerFade;
  private Clusters endedFrames = Clusters.NONE;
  private Clusters endedBits = Clusters.NONE;
  private Clusters endedBlocks = Clusters.NONE;
  private long frames;
  private long frameErrors;
  private long bitErrors;
  private long blocks;
  private long blockErrors;

  /** Takes {@link LinkDesign#framesPerFade}. */
  FadeCounter(long framesPerFade) {
    this.framesPerFade = framesPerFade;
  }

  void addFrame(FrameReport frame) {
    if (framesPerFade == 0) {
      return;
    }
    frames++;
    frameErrors += frame.wrong() ? 1 : 0;
    bitErrors += Math.max(0, frame.bitErrors);
    blocks += frame.blocks;
    blockErrors += frame.blockErrors;
    if (frames == framesPerFade) {
      endedFrames = frameErrors();
      endedBits = bitErrors();
      endedBlocks = blockErrors();
      frames = 0;
      blocks = 0;
      blockErrors = 0;
      frameErrors = 0;
      bitErrors = 0;
    }
  }

  /** Whether one fade follows another, so that a stop can wait for more. */
  boolean fadesEnd() {
    return framesPerFade != 0 && framesPerFade != Long.MAX_VALUE;
  }

  long endedWithErrors() {
    return endedFrames.bad();
  }

  long endedWithBlockErrors() {
    return endedBlocks.bad();
  }

  /** With the fade that is still going. A trial is a frame, here and for the bits. */
  Clusters frameErrors() {
    return endedFrames.plus(Clusters.one(frameErrors, frames));
  }

  Clusters bitErrors() {
    return endedBits.plus(Clusters.one(bitErrors, frames));
  }

  /** A trial is a block. */
  Clusters blockErrors() {
    return endedBlocks.plus(Clusters.one(blockErrors, blocks));
  }
}
