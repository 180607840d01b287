package backchannel.transport.radio.soapy;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.concurrent.atomic.AtomicReference;

/** Keeps the drivers' chatter off standard output and the terminal, and keeps their last error. */
final class DriverLog {
  private static final int ERROR = 3;

  /** Of {@code _fileno} in glibc's 64-bit {@code FILE}. */
  private static final int FILENO_OFFSET = 112;

  /** With SoapySDR's own variable set, the user wants to see the log. */
  private static final boolean SHOWN = System.getenv("SOAPY_SDR_LOG_LEVEL") != null;

  private static final AtomicReference<String> LAST_ERROR = new AtomicReference<>("");

  /** JNA's stub lives only as long as this does. */
  private static final Handler HANDLER = new Handler();

  private DriverLog() {}

  /** SoapySDRLogHandler. */
  public static final class Handler implements Callback {
    public void callback(int level, long message) {
      if (level <= ERROR || SHOWN) {
        String text = DeviceText.line(SoapyC.string(message == 0 ? null : new Pointer(message)));
        if (level <= ERROR) {
          LAST_ERROR.set(text);
        }
        if (SHOWN) {
          System.err.println("SoapySDR: " + text);
        }
      }
    }
  }

  static void capture(NativeLibrary library) {
    SoapyC.registerLogHandler(CallbackReference.getFunctionPointer(HANDLER));
    // A driver's destructors log after Java has stopped. This function ignores its arguments.
    Pointer nothing = library.getFunction("SoapySDR_getABIVersion");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> SoapyC.registerLogHandler(nothing)));
    if (!SHOWN) {
      SoapyC.setLogLevel(ERROR);
    }
    if (!Platform.isWindows()) {
      NativeLibrary libc = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
      if (!SHOWN) {
        // UHD prints its own log, and a letter for each overflow.
        libc.getFunction("setenv").invokeInt(new Object[] {"UHD_LOG_FASTPATH_DISABLE", "1", 0});
        libc.getFunction("setenv").invokeInt(new Object[] {"UHD_LOG_CONSOLE_LEVEL", "error", 0});
      }
      if (Platform.isLinux()) {
        divertPrintf(libc);
      }
    }
  }

  /**
   * Sends printf and std::cout to standard error. Java writes to descriptor 1 itself, so that must
   * stay as it is, which rules out dup2 and freopen.
   */
  private static void divertPrintf(NativeLibrary libc) {
    Pointer stdout;
    try {
      var unused = libc.getFunction("gnu_get_libc_version");
      stdout = libc.getGlobalVariableAddress("stdout").getPointer(0);
    } catch (UnsatisfiedLinkError notGlibc) {
      return;
    }
    if (stdout.getInt(FILENO_OFFSET) == 1) {
      stdout.setInt(FILENO_OFFSET, 2);
    }
  }

  /** The error since the last call, or nothing. */
  static String takeError() {
    return LAST_ERROR.getAndSet("");
  }
}
