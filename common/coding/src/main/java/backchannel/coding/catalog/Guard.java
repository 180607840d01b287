package backchannel.coding.catalog;

import backchannel.coding.BadInputException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Blames one plug-in, and checks the arrays that it fills. An output is first filled with a mark
 * that no right answer has, so that what is left of an earlier frame cannot pass for a new one.
 *
 * @param subject how a sentence about the plug-in begins
 */
record Guard(String subject) {
  private static final byte UNWRITTEN_BIT = 0x5a;
  private static final int UNWRITTEN_VALUE = 0x7fc05a5a;

  PluginException fault(String problem) {
    return new PluginException(subject + " " + problem + ".");
  }

  PluginException threw(String method, Throwable e) {
    String problem =
        e instanceof ForeignFault ? e.getMessage() : "failed in " + method + ": " + describe(e);
    return new PluginException(subject + " " + problem + ".", e);
  }

  /** For calls off the hot path, since it allocates. */
  <T> T call(String method, Supplier<@Nullable T> action) {
    T result;
    try {
      result = action.get();
    } catch (BadInputException e) {
      throw new BadInputException(subject + " refuses its settings: " + e.getMessage(), e);
    } catch (Throwable e) {
      throw threw(method, e);
    }
    if (result == null) {
      throw fault("returned null from " + method);
    }
    return result;
  }

  /** For a call into another process, which checks its own arrays. */
  void run(String method, Runnable action) {
    try {
      action.run();
    } catch (Throwable e) {
      throw threw(method, e);
    }
  }

  /** A plug-in's method that takes a round and its values. */
  interface RoundCall<T> {
    void call(T plugin, int round, float[] values);
  }

  /** Makes a call that must set all of {@code out}. */
  <T> void fills(String method, T plugin, RoundCall<T> call, int round, float[] out) {
    mark(out);
    try {
      call.call(plugin, round, out);
    } catch (Throwable e) {
      throw threw(method, e);
    }
    check(method, out);
  }

  /** Makes a call that must leave {@code in} as it is. */
  <T> void reads(String method, T plugin, RoundCall<T> call, int round, float[] in) {
    int before = hash(in);
    try {
      call.call(plugin, round, in);
    } catch (Throwable e) {
      throw threw(method, e);
    }
    checkUnchanged(method, before, hash(in));
  }

  /** The exception on one line, with the place in the plug-in's source. */
  static String describe(Throwable thrown) {
    Throwable e =
        thrown instanceof ExceptionInInitializerError && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    String text = e.toString().lines().findFirst().orElse("").replaceFirst("\\.$", "");
    for (StackTraceElement frame : e.getStackTrace()) {
      if (PluginFolder.LOADER_NAME.equals(frame.getClassLoaderName())) {
        return text + " (at " + frame.getFileName() + ":" + frame.getLineNumber() + ")";
      }
    }
    return text;
  }

  static void mark(byte[] bits) {
    Arrays.fill(bits, UNWRITTEN_BIT);
  }

  static void mark(float[] values) {
    Arrays.fill(values, Float.intBitsToFloat(UNWRITTEN_VALUE));
  }

  void check(String method, byte[] bits) {
    for (int i = 0; i < bits.length; i++) {
      if (bits[i] == UNWRITTEN_BIT || bits[i] == (UNWRITTEN_BIT ^ 1)) {
        throw unwritten(method, i, bits.length);
      } else if ((bits[i] & ~1) != 0) {
        throw fault(
            "gave " + bits[i] + " in " + method + " at index " + i + ", which is not a bit");
      }
    }
  }

  void check(String method, float[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        throw Float.floatToRawIntBits(values[i]) == UNWRITTEN_VALUE
            ? unwritten(method, i, values.length)
            : fault("gave " + values[i] + " in " + method + " at index " + i);
      }
    }
  }

  /** Unlike {@link Arrays#hashCode(float[])}, it changes when an even number of signs flip. */
  static int hash(float[] values) {
    int hash = 0;
    for (float value : values) {
      hash = 31 * Integer.rotateLeft(hash, 5) + Float.floatToRawIntBits(value);
    }
    return hash;
  }

  /** Takes the hashes of an input before and after a call. */
  void checkUnchanged(String method, int before, int after) {
    if (before != after) {
      throw fault("changed its input in " + method + ", where it must work on a copy");
    }
  }

  private PluginException unwritten(String method, int index, int length) {
    return fault(
        "gave the wrong length in "
            + method
            + ": it must set all "
            + length
            + " values, and left index "
            + index
            + " unset");
  }
}
