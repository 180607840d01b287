package backchannel.link.control;

import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.measure.FileProgress;
import backchannel.link.result.Result;
import backchannel.link.tuning.LinkSetting;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the channel and an end say to each other, in the order in which they say it. A take is one
 * stream from its first slot to its last: the rehearsals, and then the run.
 *
 * <p>A message names no file and no class. A field may be null only where it is marked so.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Message.Hello.class, name = "hello"),
  @JsonSubTypes.Type(value = Message.Challenge.class, name = "challenge"),
  @JsonSubTypes.Type(value = Message.Proof.class, name = "proof"),
  @JsonSubTypes.Type(value = Message.Welcome.class, name = "welcome"),
  @JsonSubTypes.Type(value = Message.Prepare.class, name = "prepare"),
  @JsonSubTypes.Type(value = Message.Attach.class, name = "attach"),
  @JsonSubTypes.Type(value = Message.Attached.class, name = "attached"),
  @JsonSubTypes.Type(value = Message.Ready.class, name = "ready"),
  @JsonSubTypes.Type(value = Message.Start.class, name = "start"),
  @JsonSubTypes.Type(value = Message.Judged.class, name = "judged"),
  @JsonSubTypes.Type(value = Message.Snapshot.class, name = "snapshot"),
  @JsonSubTypes.Type(value = Message.Missing.class, name = "missing"),
  @JsonSubTypes.Type(value = Message.AskConstellation.class, name = "ask_constellation"),
  @JsonSubTypes.Type(value = Message.Constellation.class, name = "constellation"),
  @JsonSubTypes.Type(value = Message.Tune.class, name = "tune"),
  @JsonSubTypes.Type(value = Message.Tuned.class, name = "tuned"),
  @JsonSubTypes.Type(value = Message.Stop.class, name = "stop"),
  @JsonSubTypes.Type(value = Message.Stopped.class, name = "stopped"),
  @JsonSubTypes.Type(value = Message.AskDigest.class, name = "ask_digest"),
  @JsonSubTypes.Type(value = Message.Digest.class, name = "digest"),
  @JsonSubTypes.Type(value = Message.Finished.class, name = "finished"),
  @JsonSubTypes.Type(value = Message.Failed.class, name = "failed")
})
public sealed interface Message {
  /** An end's first words. Their form is the same in every protocol version. */
  record Hello(int protocol, Role role, String nonce) implements Message {}

  record Challenge(String nonce) implements Message {}

  /**
   * An end's answer to the challenge, and what it is.
   *
   * @param file whether it was told to send or receive a file
   * @param fileBytes the size of the file that it sends
   */
  record Proof(String proof, Result.Process process, int mtu, boolean file, long fileBytes)
      implements Message {}

  /** The channel's own proof. */
  record Welcome(String proof) implements Message {}

  /** Announces a take. {@code fileBytes} is null when it carries test bits. */
  record Prepare(
      int take,
      JsonNode experiment,
      int packetSamples,
      @JsonSetter(nulls = Nulls.SET) @Nullable Long fileBytes)
      implements Message {}

  /** The only message on a TCP data connection. Samples follow it. */
  record Attach(String ticket) implements Message {}

  /** The end's data connection was admitted. */
  record Attached() implements Message {}

  /** The end is set, and made this of the experiment. */
  record Ready(int infoBits, int length, int slotSamples, int spacing) implements Message {
    public static Ready of(Link link) {
      return new Ready(
          link.outer().infoBits(),
          link.outer().length(),
          link.waveform().slotSamples(),
          link.schedule().spacing());
    }
  }

  record Start() implements Message {}

  /** Tells the transmitter which frames of its file arrived. */
  record Judged(FileProgress.Verdicts verdicts) implements Message {}

  /** The result so far as JSON text, without its experiment, for an end to save if it is left. */
  record Snapshot(String result) implements Message {}

  /** The datagrams that an end has missed so far. */
  record Missing(long packets) implements Message {}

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

  record Stop() implements Message {}

  /** The end's last word on a take: its packets sent, less its packets received. */
  record Stopped(long packetBalance) implements Message {}

  record AskDigest() implements Message {}

  /**
   * The transmitter's answer; passed to the receiver, which repeats it once the file is in place.
   */
  record Digest(String sha256) implements Message {}

  /** All went well, and there is nothing more. */
  record Finished() implements Message {}

  /** The last word of either side when it refuses the other, or gives up. */
  record Failed(String reason) implements Message {}
}
