package backchannel.transport.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.BadInputException;
import backchannel.coding.text.TextInput;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The secret that the three roles share. It is proved by HMAC, and never sent. */
public final class Token {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int MOST_FILE_BYTES = 4096;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String secret;
  private final @Nullable Path file;

  private Token(String secret, @Nullable Path file) {
    if (secret.isEmpty()) {
      throw new IllegalArgumentException("A token needs a secret");
    }
    this.secret = secret;
    this.file = file;
  }

  public static Token of(String secret) {
    return new Token(secret, null);
  }

  public static Token random() {
    return of(nonce());
  }

  /** Reads a text file. Space around the secret is no part of it. */
  public static Token read(Path file) {
    String text = TextInput.read(file, MOST_FILE_BYTES);
    String secret = TextInput.requireValid(text, file.toString(), 1).strip();
    if (secret.isEmpty()) {
      throw new BadInputException("The token file " + file + " is empty.");
    }
    // Systems differ in how they store an accent.
    return new Token(Normalizer.normalize(secret, Normalizer.Form.NFC), file);
  }

  /** 32 random bytes in hexadecimal. */
  public static String nonce() {
    byte[] bytes = new byte[32];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** The file that it was read from, if any. */
  public @Nullable Path file() {
    return file;
  }

  /** The secret itself, to hand to a process that this one starts. */
  public String secret() {
    return secret;
  }

  /** The HMAC of a statement, as 32 bytes in hexadecimal. */
  public String sign(String statement) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(("backchannel " + secret).getBytes(UTF_8), ALGORITHM));
      return HexFormat.of().formatHex(mac.doFinal(statement.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has " + ALGORITHM, e);
    }
  }

  /** Compares in a time that tells nothing of where they differ. */
  public static boolean same(String expected, String offered) {
    return MessageDigest.isEqual(expected.getBytes(UTF_8), offered.getBytes(UTF_8));
  }
}
