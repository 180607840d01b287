package backchannel.coding.modulation;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.InnerCode;
import backchannel.coding.PowerAccount;
import java.util.Collections;
import java.util.List;

/** A modem around an {@link InnerCode}. Its block is the bits of one symbol. */
public final class ModulatedCode implements FeedbackCode {
  /** 120 dB, about the most that 32-bit samples can show. */
  public static final double GREATEST_SNR = 1e12;

  private final Modulation modulation;
  private final Modem modem;
  private final InnerCode inner;
  private final int rounds;

  public ModulatedCode(Modulation modulation, InnerCode inner, int rounds) {
    this.modulation = modulation;
    this.inner = inner;
    this.rounds = rounds;
    modem = modulation.newModem();
  }

  public Modulation modulation() {
    return modulation;
  }

  public InnerCode inner() {
    return inner;
  }

  @Override
  public int bits() {
    return modulation.bitsPerSymbol();
  }

  @Override
  public List<Integer> widths() {
    return Collections.nCopies(rounds, modulation.dimensions());
  }

  @Override
  public Encoder newEncoder(int blocks) {
    return newEncoder(blocks, new PowerAccount());
  }

  @Override
  public Encoder newEncoder(int blocks, PowerAccount account) {
    return new Mapper(blocks * modulation.dimensions(), account);
  }

  @Override
  public Demapper newDecoder(int blocks, ChannelQuality channel) {
    int size = blocks * modulation.dimensions();
    InnerCode.Responder responder = inner.newResponder(size, channel).orElse(null);
    return responder == null
        ? new Demapper(size, channel)
        : new RespondingDemapper(size, channel, responder);
  }

  private final class Mapper implements Encoder {
    private final InnerCode.Encoder encoder;
    private final float[] symbols;

    Mapper(int size, PowerAccount account) {
      encoder = inner.newEncoder(size, account);
      symbols = new float[size];
    }

    @Override
    public void start(byte[] bits) {
      modem.map(bits, symbols);
      encoder.start(symbols);
    }

    @Override
    public void send(int round, float[] out) {
      encoder.send(round, out);
    }

    @Override
    public void feedback(int round, float[] heard) {
      encoder.feedback(round, heard);
    }
  }

  /** It keeps the estimates behind its last soft bits, so that their SNR can be measured. */
  public class Demapper implements Decoder {
    private final InnerCode.Decoder decoder;
    private final float[] estimates;
    private double variance;

    private Demapper(int size, ChannelQuality channel) {
      decoder = inner.newDecoder(size, channel);
      estimates = new float[size];
    }

    @Override
    public void start() {
      decoder.start();
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      decoder.receive(round, heard, noiseVariance);
    }

    @Override
    public final void decode(float[] softBits) {
      variance = Math.max(decoder.estimate(estimates), 1 / GREATEST_SNR);
      modem.demap(estimates, variance, softBits);
    }

    public final float[] estimates() {
      return estimates;
    }

    /** That of the estimates' errors, as the inner code states it. */
    public final double variance() {
      return variance;
    }
  }

  private final class RespondingDemapper extends Demapper implements Responder {
    private final InnerCode.Responder responder;
    private final float[] response;

    RespondingDemapper(int size, ChannelQuality channel, InnerCode.Responder responder) {
      super(size, channel);
      this.responder = responder;
      response = new float[size];
    }

    @Override
    public void start() {
      super.start();
      responder.start();
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      responder.respond(round, heard, response);
      super.receive(round, heard, noiseVariance);
    }

    @Override
    public void answer(int round, float[] out) {
      System.arraycopy(response, 0, out, 0, out.length);
    }
  }
}
