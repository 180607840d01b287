package backchannel.transport.control;

import backchannel.experiment.LinkSetting;
import backchannel.experiment.Payload;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.slot.Written;
import backchannel.transport.radio.RadioReport;
import backchannel.transport.wire.Hop;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the channel and an end say to each other, in the order in which they say it. A session has
 * several streams: those of the warm-up, and then the run.
 *
 * <p>A message names no file and no class. A field may be null only where it is marked so.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Message {
  /** An end's first words. Their form is the same in every protocol version. */
  record Hello(int protocol, Role role, String nonce) implements Message {}

  record Challenge(String nonce) implements Message {}

  /**
   * An end's answer to the challenge, and what it is.
   *
   * @param payload what it was told to send or receive
   */
  record Proof(String proof, Result.Process process, int mtu, Payload payload) implements Message {}

  /** The channel's own proof. */
  record Welcome(String proof) implements Message {}

  /** Has an end open and set the radios that this experiment gives it. They send nothing yet. */
  record OpenRadios(JsonNode experiment) implements Message {}

  /** The radio at each hop that the end has one for. */
  record RadiosOpen(Map<Hop, Result.Device> devices) implements Message {}

  /** Something for an end to tell its user. */
  record Note(String sentence) implements Message {}

  /**
   * Announces a stream.
   *
   * @param urgent whether to ask for real-time priority
   * @param copied whether to send the channel a copy of what passes the radios
   */
  record Prepare(
      int stream,
      JsonNode experiment,
      StreamFormat format,
      int packetSamples,
      Payload payload,
      boolean urgent,
      boolean copied)
      implements Message {}

  /** The only message on a TCP data connection. Samples follow it. */
  record Attach(String ticket) implements Message {}

  /** The end's data connection was admitted. */
  record Attached() implements Message {}

  /** What the end has of the priority that it asked for. It says so again if that changes. */
  record Scheduled(Result.Priority priority) implements Message {}

  /** The end is set, and made this of the experiment. */
  record Ready(StreamFormat format, int receiveBufferBytes) implements Message {}

  record Start() implements Message {}

  record AskCompiled() implements Message {}

  /** The time that the end's compilers have worked so far. */
  record Compiled(long millis) implements Message {}

  /**
   * Tells the transmitter the fate of its payload's frames before {@code frames} that were not told
   * before.
   *
   * @param failed those that did not arrive, in order; the others did
   */
  record Acknowledgements(long frames, List<Long> failed) implements Message {}

  /** What the receiver has written of a pipe; passed to the transmitter, which waits for it. */
  record Output(Written written) implements Message {}

  /** The result so far as JSON text, without its experiment, for an end to save if it is left. */
  record Snapshot(String result) implements Message {}

  /** The datagrams that an end has missed so far. */
  record Missing(long packets) implements Message {}

  /** How an end's radios have fared so far. */
  record RadioStatus(RadioReport report) implements Message {}

  /** Asks an end for a stretch of the samples at each of its radios. */
  record AskSamples() implements Message {}

  /** One such stretch: big-endian float32 in base 64. */
  record Samples(Hop hop, String values) implements Message {
    public static Samples of(Hop hop, float[] samples) {
      ByteBuffer bytes = ByteBuffer.allocate(samples.length * Float.BYTES);
      bytes.asFloatBuffer().put(samples);
      return new Samples(hop, Base64.getEncoder().encodeToString(bytes.array()));
    }

    public float[] decoded() {
      FloatBuffer floats = ByteBuffer.wrap(Base64.getDecoder().decode(values)).asFloatBuffer();
      float[] samples = new float[floats.remaining()];
      floats.get(samples);
      return samples;
    }
  }

  /** Asks the receiver for a picture of the next group. It is not asked again until it answers. */
  record AskConstellation() implements Message {}

  /** The best estimate of some symbols of one group after each round, or why there is none. */
  record Constellation(
      List<Constellation.Round> rounds, @JsonSetter(nulls = Nulls.SET) @Nullable String fault)
      implements Message {
    /**
     * The estimate from this round and those before it.
     *
     * @param snrDb as the decoder reckons it; null while it has no estimate
     * @param values big-endian float32 in base 64, each of mean power 1 but for the noise
     */
    public record Round(
        @JsonSetter(nulls = Nulls.SET) @Nullable Double snrDb, boolean lost, String values) {}
  }

  /** Groups from this one on are to have that setting. */
  record Tune(long firstGroup, LinkSetting setting) implements Message {}

  /** The first group to which the end gives the new setting: a later one, if it heard too late. */
  record Tuned(long firstGroup) implements Message {}

  /**
   * An end has had a signal, which is how an endless payload ends. It still follows the channel.
   */
  record AskStop() implements Message {}

  record Stop() implements Message {}

  /** The end's last word on a stream: its packets sent, less its packets received. */
  record Stopped(long packetBalance) implements Message {}

  record AskDigest() implements Message {}

  /**
   * The transmitter's answer; passed to the receiver, which repeats it once the file is in place.
   */
  record Digest(String sha256) implements Message {}

  /** All went well, and there is nothing more. */
  record Finished() implements Message {}

  /**
   * The last word of either side when it refuses the other, or gives up. Its form too is the same
   * in every version.
   */
  record Failed(String reason) implements Message {}
}
