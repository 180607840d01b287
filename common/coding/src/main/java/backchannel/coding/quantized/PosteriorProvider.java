package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.Settings;
import backchannel.coding.theory.RoundingScheme;

/** The scheme {@code posterior}. */
public final class PosteriorProvider extends RoundingProvider<Posterior> {
  /** A sweep makes the same code again for each of its workers. */
  private static final Memo<Request, Posterior> DESIGNS = new Memo<>(1024);

  public PosteriorProvider() {
    super(10, 12);
  }

  @Override
  public String name() {
    return "posterior";
  }

  @Override
  public String description() {
    return "A receiver that rounds, and energy for the blocks of bits that are still in doubt";
  }

  @Override
  Posterior design(Request request) {
    return DESIGNS.get(request, () -> new PosteriorSearch(request).design());
  }

  @Override
  public RoundingScheme sketch(Settings settings, int blocks, ChannelQuality channel) {
    return new PosteriorSearch(request(settings, blocks, channel)).sketch();
  }

  @Override
  public boolean simulates() {
    return true;
  }

  @Override
  int answeredRounds(int allRounds) {
    return allRounds - 1;
  }

  @Override
  FeedbackCode.Encoder newEncoder(Posterior design) {
    return new PosteriorEncoder(design);
  }

  @Override
  FeedbackCode.Decoder newDecoder(Posterior design, ChannelQuality channel) {
    return new PosteriorDecoder(design, channel);
  }
}
