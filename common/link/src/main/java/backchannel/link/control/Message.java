package backchannel.link.control;

import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.measure.FileProgress;
import backchannel.link.result.Result;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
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
