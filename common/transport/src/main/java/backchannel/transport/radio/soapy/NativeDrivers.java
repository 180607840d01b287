package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The SoapySDR library of this machine. */
final class NativeDrivers implements Drivers {
  private static final String ABI = "0.8";

  private NativeDrivers() {}

  /** Is called once, unless it throws. */
  static Drivers load() {
    NativeLibrary library;
    try {
      // Only the -dev package has the name without a version.
      library =
          library(
              Platform.isLinux()
                  ? List.of("libSoapySDR.so." + ABI, "SoapySDR")
                  : List.of("SoapySDR"));
    } catch (LinkageError e) {
      throw new BadInputException(
          "Radios need JNA, whose native part cannot be loaded (%s); BACKCHANNEL_JAVA_OPTS=-Djna.tmpdir=FOLDER names a folder from which it may run."
              .formatted(DeviceText.line(e.toString())),
          e);
    }
    checkAbi(library.getFunction("SoapySDR_getABIVersion").invokeString(new Object[0], false));
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new BadInputException("Radios need a 64-bit Java, and this one has 32 bits.");
    }
    Native.register(SoapyC.class, library);
    DriverLog.capture(library);
    return new NativeDrivers();
  }

  static NativeLibrary library(List<String> names) {
    FunctionMapper symbols = (library, method) -> SoapyC.symbol(method.getName());
    Map<String, Object> options =
        Map.of(Library.OPTION_FUNCTION_MAPPER, symbols, Library.OPTION_STRING_ENCODING, "UTF-8");
    UnsatisfiedLinkError missing = new UnsatisfiedLinkError();
    for (String name : names) {
      try {
        return NativeLibrary.getInstance(name, options);
      } catch (UnsatisfiedLinkError e) {
        missing = e;
      }
    }
    throw new BadInputException(
        "Radios need the SoapySDR library, which is not installed; on Debian, install libsoapysdr0.8 and the radio's driver, such as soapysdr-module-uhd.",
        missing);
  }

  /** Between releases it has a suffix, as in 0.8-3, for changes that only C++ sees. */
  static void checkAbi(String version) {
    if (!version.equals(ABI) && !version.startsWith(ABI + "-")) {
      throw new BadInputException(
          "This machine's SoapySDR has the ABI %s, and radios need %s; on Debian, install libsoapysdr0.8."
              .formatted(Names.quote(version), ABI));
    }
  }

  /** A search has loaded the modules. */
  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    long[] length = {0};
    for (String path : SoapyC.takeStrings(SoapyC.listModules(length), length[0])) {
      Pointer result = SoapyC.getLoaderResult(path).getPointer();
      SoapyC.args(result)
          .pairs()
          .forEach(
              (driver, error) -> {
                if (error.isEmpty()) {
                  names.add(driver);
                }
              });
      SoapyC.clearKwargs(result);
    }
    return names.stream().distinct().sorted().toList();
  }

  @Override
  public List<DeviceArgs> find(DeviceArgs args) {
    long[] length = {0};
    Pointer list = SoapyC.enumerateStrArgs(args.toString(), length);
    List<DeviceArgs> found = new ArrayList<>();
    for (long i = 0; i < length[0]; i++) {
      found.add(SoapyC.args(list.share(i * SoapyC.KWARGS_BYTES)));
    }
    SoapyC.clearKwargsList(list, length[0]);
    return found;
  }

  @Override
  public Device open(DeviceArgs args) {
    long handle = SoapyC.makeStrArgs(args.toString());
    if (handle == 0) {
      throw new DriverException(SoapyC.lastError());
    }
    return new NativeDevice(handle);
  }
}
