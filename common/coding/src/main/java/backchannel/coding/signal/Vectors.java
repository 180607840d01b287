package backchannel.coding.signal;

/** Whether the vector kernels or their scalar twins run. Both give the same results. */
public final class Vectors {
  /** A system property, which is read when the first kernel is chosen. */
  public static final String SCALAR = "backchannel.scalar";

  private static final boolean AVAILABLE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          && !Boolean.getBoolean(SCALAR);

  private Vectors() {}

  /** False on a JVM without the Vector API, or with {@code -Dbackchannel.scalar=true}. */
  public static boolean available() {
    return AVAILABLE;
  }
}
