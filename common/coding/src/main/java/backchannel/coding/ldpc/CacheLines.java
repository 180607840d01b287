package backchannel.coding.ldpc;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the cache lines of an array begin, since a vector that straddles two is slower to
 * store. Java does not say, so this reads the bits of a reference to the array with {@code Unsafe}.
 * It writes nothing, and the answer is only a hint: a wrong one costs time and changes no result.
 */
final class CacheLines {
  private static final int LINE_BYTES = 64;

  /** The elements in a line, and so the room that an array must have to spare. */
  static final int SHORTS = LINE_BYTES / Short.BYTES;

  /**
   * How to read an address.
   *
   * @param getInt reads 32 bits of an object at an offset
   * @param slot the offset of the first reference in an array of them
   * @param shift turns a reference into an address
   * @param header the bytes before the elements of an array of shorts
   */
  private record Layout(MethodHandle getInt, long slot, int shift, int header) {}

  private static final @Nullable Layout LAYOUT = findLayout();

  private final Object[] holder;

  CacheLines(short[] array) {
    holder = new Object[] {array};
  }

  static boolean known() {
    return LAYOUT != null;
  }

  /** The first element that begins a line, until the collector moves the array; 0 if unknown. */
  int firstStart() {
    if (LAYOUT == null) {
      return 0;
    }
    try {
      int reference = (int) LAYOUT.getInt().invokeExact((Object) holder, LAYOUT.slot());
      int elements = (reference << LAYOUT.shift()) + LAYOUT.header();
      return Math.floorMod(-elements, LINE_BYTES) / Short.BYTES;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable Layout findLayout() {
    // From Java 24 on, it would print a warning unless it is allowed, as the launcher has it.
    boolean allowed =
        Runtime.version().feature() < 24
            || "allow".equals(System.getProperty("sun.misc.unsafe.memory.access"));
    if (!allowed || ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
      return null;
    }
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      MethodType signature = MethodType.methodType(int.class, Object.class, long.class);
      // Compressed references count in units of 8 bytes, unless the heap lies below 4 GB.
      String mode = System.getProperty("java.vm.compressedOopsMode", "32-bit");
      return new Layout(
          MethodHandles.lookup().bind(instance.get(null), "getInt", signature),
          type.getField("ARRAY_OBJECT_BASE_OFFSET").getInt(null),
          mode.equals("32-bit") ? 0 : 3,
          type.getField("ARRAY_SHORT_BASE_OFFSET").getInt(null));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }
}
