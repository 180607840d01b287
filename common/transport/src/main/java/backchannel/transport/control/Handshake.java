package backchannel.transport.control;

import backchannel.experiment.result.Role;

/**
 * What an end and the channel can each prove once they have swapped nonces. Every statement names
 * its purpose, the role and both nonces, so no proof serves in another place or at another time.
 */
public record Handshake(Token token, Role end, String endNonce, String channelNonce) {
  /**
   * Rises whenever two builds could no longer run a link together, or would count it differently.
   */
  public static final int PROTOCOL = 4;

  public String endProof() {
    return sign("end");
  }

  public String channelProof() {
    return sign("channel");
  }

  /** Admits the end's data connection for one stream. */
  public String ticket(int stream) {
    return sign("data " + stream);
  }

  private String sign(String purpose) {
    return token.sign(String.join("\n", purpose, end.label(), endNonce, channelNonce));
  }
}
