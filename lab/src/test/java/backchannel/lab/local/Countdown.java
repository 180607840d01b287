package backchannel.lab.local;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.coding.signal.Seeds;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Draft;
import java.util.Arrays;
import java.util.List;

/**
 * A code that works only if every value, answer and flag reaches the right place. Round 0 carries a
 * block's two bits, which say how many more rounds the receiver wants any of. Those are known
 * patterns, which both ends check, silences included. A block that meets anything else is decoded
 * wrong.
 *
 * @param own whether it answers with patterns too, in place of an echo
 */
record Countdown(
    List<Integer> widths, List<Integer> answerWidths, boolean own, boolean variableLength)
    implements FeedbackCodeProvider, FeedbackCode {
  /** The experiment with that plug-in for its inner scheme, on a quiet channel. */
  static Experiment experiment(FeedbackCodeProvider code, String settings) {
    Draft draft = Draft.empty().set("outer.code=uncoded").set("inner.scheme=" + code.name());
    for (String setting : settings.strip().split(" +", -1)) {
      draft = draft.set(setting);
    }
    return draft.resolve(catalog(code));
  }

  static Catalog catalog(FeedbackCodeProvider code) {
    return Catalog.builtIn().with(code, new PluginFile("test.jar", "0"));
  }

  Experiment in(String settings) {
    return experiment(this, "forward.esn0_db=25 " + settings);
  }

  @Override
  public String name() {
    return "countdown";
  }

  @Override
  public String description() {
    return "";
  }

  @Override
  public FeedbackCode create(Settings settings, ChannelQuality design) {
    return this;
  }

  @Override
  public int bits() {
    return 2;
  }

  /** Whether a block whose bits make that number wants that value of a round. */
  boolean wants(int message, int round, int value) {
    return !variableLength
        || round == 0
        || (round <= message && (value == 0 || (value + round) % 3 != 0));
  }

  /** Whether that value of its answer is on the air. */
  boolean answers(int message, int round, int value) {
    return wants(message, round, own ? 0 : value);
  }

  private static float pattern(int round, int index) {
    return Seeds.derive(0, round, index) < 0 ? -1 : 1;
  }

  private static boolean matches(float heard, boolean onAir, float expected) {
    return onAir ? heard * expected > 0.4 : heard == 0;
  }

  @Override
  public Encoder newEncoder(int blocks) {
    return new Encoder() {
      private final int[] messages = new int[blocks];
      private final boolean[] spoiled = new boolean[blocks];
      private float[] sent;
      private int answered;

      @Override
      public void start(byte[] bits) {
        Arrays.setAll(messages, block -> bits[2 * block] + 2 * bits[2 * block + 1]);
        Arrays.fill(spoiled, false);
        answered = 0;
      }

      @Override
      public void send(int round, float[] out) {
        int width = widths.get(round);
        for (int i = 0; i < out.length; i++) {
          float bit = 1 - 2 * (messages[i / width] >> (i % width % 2) & 1);
          boolean well = !spoiled[i / width] && answered == round;
          out[i] = round == 0 ? bit : pattern(round, i) * (well ? 1 : -1);
        }
        sent = out.clone();
      }

      @Override
      public void feedback(int round, float[] heard) {
        int width = answerWidths.get(round);
        answered += heard.length == blocks * width ? 1 : 0;
        for (int i = 0; i < heard.length; i++) {
          boolean onAir = answers(messages[i / width], round, i % width);
          spoiled[i / width] |= !matches(heard[i], onAir, own ? pattern(-round, i) : sent[i]);
        }
      }

      @Override
      public void wanted(int round, boolean[] wanted) {
        int width = widths.get(round + 1);
        for (int i = 0; i < wanted.length; i++) {
          spoiled[i / width] |= wanted[i] != wants(messages[i / width], round + 1, i % width);
        }
      }
    };
  }

  @Override
  public Decoder newDecoder(int blocks, ChannelQuality channel) {
    if (variableLength) {
      return own ? new StoppingAnswerer(blocks) : new StoppingListener(blocks);
    }
    return own ? new Answerer(blocks) : new Listener(blocks);
  }

  private class Listener implements Decoder {
    private final int[] messages;
    private final boolean[] spoiled;
    private int rounds;

    Listener(int blocks) {
      messages = new int[blocks];
      spoiled = new boolean[blocks];
    }

    @Override
    public void start() {
      Arrays.fill(spoiled, false);
      rounds = 0;
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      int width = widths.get(round);
      if (round == 0) {
        Arrays.setAll(
            messages, b -> (heard[b * width] < 0 ? 1 : 0) + (heard[b * width + 1] < 0 ? 2 : 0));
      }
      for (int i = 0; round > 0 && i < heard.length; i++) {
        boolean onAir = wants(messages[i / width], round, i % width);
        spoiled[i / width] |= round != rounds || !matches(heard[i], onAir, pattern(round, i));
      }
      rounds++;
    }

    final void fillAnswer(int round, float[] out) {
      for (int i = 0; i < out.length; i++) {
        out[i] = pattern(-round, i);
      }
    }

    final void fillFlags(int round, boolean[] out) {
      int width = widths.get(round + 1);
      for (int i = 0; i < out.length; i++) {
        out[i] = wants(messages[i / width], round + 1, i % width);
      }
    }

    @Override
    public void decode(float[] softBits) {
      for (int i = 0; i < softBits.length; i++) {
        int message = messages[i / 2];
        boolean cutShort = rounds < widths.size() && wants(message, rounds, 0);
        softBits[i] = (1 - 2 * (message >> (i % 2) & 1)) * (spoiled[i / 2] || cutShort ? -1 : 1);
      }
    }
  }

  private final class Answerer extends Listener implements Responder {
    Answerer(int blocks) {
      super(blocks);
    }

    @Override
    public void answer(int round, float[] out) {
      fillAnswer(round, out);
    }
  }

  private class StoppingListener extends Listener implements Stopper {
    StoppingListener(int blocks) {
      super(blocks);
    }

    @Override
    public void wanted(int round, boolean[] out) {
      fillFlags(round, out);
    }
  }

  private final class StoppingAnswerer extends StoppingListener implements Responder {
    StoppingAnswerer(int blocks) {
      super(blocks);
    }

    @Override
    public void answer(int round, float[] out) {
      fillAnswer(round, out);
    }
  }
}
