package backchannel.emulator.coordinator.count;

import backchannel.emulator.statistics.Clusters;

/** Cuts the counted frames into fades of equal length, and keeps the errors of each. */
final class FadeCounter {
  private final long framesPerFade;
  private Clusters endedFrames = Clusters.NONE;
  private Clusters endedBits = Clusters.NONE;
  private long frames;
  private long frameErrors;
  private long bitErrors;

  /** Takes {@link LinkDesign#framesPerFade}. */
  FadeCounter(long framesPerFade) {
    this.framesPerFade = framesPerFade;
  }

  void addFrame(boolean wrong, int wrongBits) {
    if (framesPerFade == 0) {
      return;
    }
    frames++;
    frameErrors += wrong ? 1 : 0;
    bitErrors += wrongBits;
    if (frames == framesPerFade) {
      endedFrames = frameErrors();
      endedBits = bitErrors();
      frames = 0;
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

  /** With the fade that is still going. A trial is a frame, here and for the bits. */
  Clusters frameErrors() {
    return endedFrames.plus(Clusters.one(frameErrors, frames));
  }

  Clusters bitErrors() {
    return endedBits.plus(Clusters.one(bitErrors, frames));
  }
}
