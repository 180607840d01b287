package backchannel.transport.radio.soapy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleUnaryOperator;

/** A device that does as a test says, and notes what it is told. */
final class FakeDevice implements Device {
  final List<String> calls = new ArrayList<>();
  final Map<Quantity, DoubleUnaryOperator> changes = new HashMap<>();
  final Map<Quantity, List<Range>> ranges =
      new HashMap<>(
          Map.of(
              Quantity.FREQUENCY, List.of(new Range(70e6, 6e9, 0)),
              Quantity.SAMPLE_RATE,
                  List.of(new Range(225_001, 300_000, 0), new Range(900_001, 3.2e6, 0)),
              Quantity.GAIN, List.of(new Range(-12, 64, 0)),
              Quantity.BANDWIDTH, List.of(new Range(2e5, 56e6, 0))));

  /** What the next reads, writes and statuses give. A read is a code, its flags and its time. */
  final Queue<long[]> reads = new ArrayDeque<>();

  final Queue<Integer> writes = new ArrayDeque<>();
  final Queue<Integer> statuses = new ArrayDeque<>();

  int txChannels = 1;
  boolean fullDuplex = true;
  boolean oneOscillator;
  boolean stuckAgc;
  boolean gone;
  boolean hasTime = true;
  long nanos = 5_000_000_000L;
  long nanosPerAsk = 1000;
  String logs = "";
  String antenna = "RX2";
  int opened;
  int streams;

  private final Map<String, Double> values = new HashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private String logged = "";

  private void note(String call) {
    calls.add(call);
    if (gone) {
      throw new DriverException("USB error.\n");
    }
  }

  @Override
  public int channels(Side side) {
    return side == Side.TX ? txChannels : 1;
  }

  @Override
  public boolean fullDuplex(Side side, int channel) {
    return fullDuplex;
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public long timeNanos() {
    if (gone) {
      note("time");
    }
    nanos += nanosPerAsk;
    return nanos;
  }

  @Override
  public List<Range> ranges(Quantity quantity, Side side, int channel) {
    return ranges.getOrDefault(quantity, List.of());
  }

  private String place(Quantity quantity, Side side) {
    return oneOscillator && quantity == Quantity.FREQUENCY ? "LO" : side + " " + quantity;
  }

  @Override
  public double get(Quantity quantity, Side side, int channel) {
    return values.getOrDefault(place(quantity, side), 0.0);
  }

  @Override
  public void set(Quantity quantity, Side side, int channel, double value) {
    note(side + " " + quantity + " " + (long) value);
    logged = logs;
    values.put(place(quantity, side), changes.getOrDefault(quantity, v -> v).applyAsDouble(value));
  }

  @Override
  public List<String> choices(Choice choice, Side side, int channel) {
    return choice == Choice.ANTENNA ? List.of("TX/RX", antenna) : List.of("internal", "external");
  }

  private static String place(Choice choice, Side side) {
    return choice == Choice.ANTENNA ? side.key() : "clock";
  }

  @Override
  public String get(Choice choice, Side side, int channel) {
    return names.getOrDefault(place(choice, side), "");
  }

  @Override
  public void set(Choice choice, Side side, int channel, String name) {
    note(side + " " + choice + " " + name);
    names.put(place(choice, side), name);
  }

  @Override
  public boolean turnOffAgc(int channel) {
    note("AGC off");
    return !stuckAgc;
  }

  @Override
  public String takeLoggedError() {
    String error = logged;
    logged = "";
    return error;
  }

  @Override
  public List<StreamArgument> streamArguments(Side side, int channel) {
    return List.of(new StreamArgument("spp", "0", antenna));
  }

  @Override
  public Stream stream(Side side, int channel, DeviceArgs args) {
    note(side + " stream " + args);
    if (!args.get("bad").isEmpty()) {
      throw new DriverException("no such format");
    }
    streams++;
    return new FakeStream();
  }

  @Override
  public void close() {
    opened--;
    note("close");
  }

  private final class FakeStream implements Stream {
    private long[] last = {};

    @Override
    public int mtu() {
      return 357;
    }

    @Override
    public void activate() {
      note("activate");
    }

    @Override
    public void deactivate() {
      note("deactivate");
    }

    @Override
    public int read(float[] samples, long timeoutMicros) {
      last = reads.remove();
      return (int) last[0];
    }

    @Override
    public int flags() {
      return (int) last[1];
    }

    @Override
    public long timeNanos() {
      return last[2];
    }

    @Override
    public int write(
        float[] samples, int from, int count, int flags, long timeNanos, long timeoutMicros) {
      calls.add(
          "write "
              + count
              + ((flags & HAS_TIME) != 0 ? " at " + timeNanos : "")
              + ((flags & END_BURST) != 0 ? " end" : ""));
      return gone ? STREAM_ERROR : writes.isEmpty() ? count : writes.remove();
    }

    @Override
    public int status() {
      return statuses.isEmpty() ? TIMEOUT : statuses.remove();
    }

    @Override
    public String explain(int code) {
      return "code " + code;
    }

    @Override
    public void close() {
      streams--;
      note("close stream");
    }
  }
}
