package backchannel.lab.plugin;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Settings;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A subclass of {@code backchannel.FeedbackCode}. What a worker need not act on waits here for the
 * next call.
 */
record PythonFeedbackCode(
    PythonClass.Instance instance,
    int bits,
    List<Integer> widths,
    List<Integer> answerWidths,
    boolean variableLength)
    implements FeedbackCode {
  static final class Provider extends PythonClass implements FeedbackCodeProvider {
    private final boolean variableLength;

    Provider(Workers workers, Listed listed) {
      super(workers, listed);
      variableLength = listed.variableLength();
    }

    @Override
    public boolean variableLength() {
      return variableLength;
    }

    @Override
    public FeedbackCode create(Settings settings, ChannelQuality design) {
      Instance instance = instance(settings, design);
      JsonNode facts = instance.facts();
      return new PythonFeedbackCode(
          instance,
          facts.path("bits").intValue(),
          integers(facts.path("widths")),
          integers(facts.path("answer_widths")),
          variableLength);
    }

    private static List<Integer> integers(JsonNode array) {
      return array.valueStream().map(JsonNode::intValue).toList();
    }
  }

  @Override
  public Encoder newEncoder(int blocks) {
    return new Sender(blocks);
  }

  @Override
  public Decoder newDecoder(int blocks, ChannelQuality channel) {
    if (instance.facts().path("own_answers").booleanValue()) {
      return variableLength ? new StoppingAnswerer(blocks) : new Answerer(blocks);
    }
    return variableLength ? new StoppingListener(blocks) : new Listener(blocks);
  }

  @Override
  public List<String> warnings() {
    return instance.warnings();
  }

  private final class Sender implements Encoder {
    private final PythonClass.Remote remote;
    private final byte[] message;
    private final float[] heard;
    private final byte[] flags;

    /** 0 if the last round's feedback has not come. */
    private int heardValues;

    Sender(int blocks) {
      remote = instance.open(Workers.Side.ENCODERS, blocks);
      message = new byte[blocks * bits];
      heard = new float[answerWidths.isEmpty() ? 0 : blocks * Collections.max(answerWidths)];
      flags = new byte[variableLength ? blocks * Collections.max(widths) : 0];
    }

    @Override
    public void start(byte[] group) {
      System.arraycopy(group, 0, message, 0, message.length);
    }

    @Override
    public void send(int round, float[] out) {
      synchronized (remote.worker) {
        if (round == 0) {
          remote.worker.request(message.length).put(message);
        } else {
          int flagCount = variableLength ? out.length : 0;
          ByteBuffer request = remote.worker.request(flagCount + heardValues * Float.BYTES);
          Worker.put(request.put(flags, 0, flagCount), heard, 0, heardValues);
        }
        remote.worker.call(Worker.Request.SEND, remote.number, round).asFloatBuffer().get(out);
      }
      heardValues = 0;
    }

    @Override
    public void feedback(int round, float[] values) {
      System.arraycopy(values, 0, heard, 0, values.length);
      heardValues = values.length;
    }

    @Override
    public void wanted(int round, boolean[] wanted) {
      boolean any = false;
      for (int i = 0; i < wanted.length; i++) {
        flags[i] = (byte) (wanted[i] ? 1 : 0);
        any |= wanted[i];
      }
      if (!any) {
        synchronized (remote.worker) {
          remote.worker.request(0);
          remote.worker.call(Worker.Request.STOP, remote.number, round);
        }
      }
    }
  }

  private class Listener implements Decoder {
    private final PythonClass.Remote remote;

    /** The rounds one after another, and where each starts. One that never comes stays 0. */
    private final float[] received;

    private final int[] starts = new int[widths.size() + 1];
    private final double[] noiseVariances = new double[widths.size()];
    private int roundsPassedOn;

    Listener(int blocks) {
      remote = instance.open(Workers.Side.INNER_DECODERS, blocks);
      for (int round = 0; round < widths.size(); round++) {
        starts[round + 1] = starts[round] + blocks * widths.get(round);
      }
      received = new float[starts[widths.size()]];
    }

    @Override
    public final void start() {
      Arrays.fill(received, 0);
      Arrays.fill(noiseVariances, Double.POSITIVE_INFINITY);
      roundsPassedOn = 0;
    }

    @Override
    public final void receive(int round, float[] heard, double noiseVariance) {
      System.arraycopy(heard, 0, received, starts[round], heard.length);
      noiseVariances[round] = noiseVariance;
    }

    @Override
    public final void decode(float[] softBits) {
      fill(Worker.Request.DECODE, widths.size(), softBits);
    }

    final void fill(Worker.Request request, int end, float[] out) {
      synchronized (remote.worker) {
        call(request, end).asFloatBuffer().get(out);
      }
    }

    final void fillFlags(int round, boolean[] out) {
      synchronized (remote.worker) {
        ByteBuffer reply = call(Worker.Request.WANTED, round + 1);
        for (int i = 0; i < out.length; i++) {
          out[i] = reply.get() != 0;
        }
      }
    }

    /**
     * Passes on the rounds before {@code end} that the worker lacks, each after its noise variance,
     * and tells it the first of them.
     */
    private ByteBuffer call(Worker.Request request, int end) {
      int first = roundsPassedOn;
      ByteBuffer data =
          remote.worker.request(
              (end - first) * Double.BYTES + (starts[end] - starts[first]) * Float.BYTES);
      for (int round = first; round < end; round++) {
        data.putDouble(noiseVariances[round]);
        Worker.put(data, received, starts[round], starts[round + 1] - starts[round]);
      }
      roundsPassedOn = end;
      return remote.worker.call(request, remote.number, first);
    }
  }

  private class Answerer extends Listener implements Responder {
    Answerer(int blocks) {
      super(blocks);
    }

    @Override
    public final void answer(int round, float[] out) {
      fill(Worker.Request.ANSWER, round + 1, out);
    }
  }

  private final class StoppingListener extends Listener implements Stopper {
    StoppingListener(int blocks) {
      super(blocks);
    }

    @Override
    public void wanted(int round, boolean[] out) {
      fillFlags(round, out);
    }
  }

  private final class StoppingAnswerer extends Answerer implements Stopper {
    StoppingAnswerer(int blocks) {
      super(blocks);
    }

    @Override
    public void wanted(int round, boolean[] out) {
      fillFlags(round, out);
    }
  }
}
