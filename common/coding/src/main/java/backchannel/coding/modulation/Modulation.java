package backchannel.coding.modulation;

/** The constellations. */
public enum Modulation {
  BPSK("bpsk", 1),
  QPSK("qpsk", 2),
  PSK8("8psk", 3),
  QAM16("16qam", 4),
  QAM64("64qam", 6),
  QAM256("256qam", 8),
  QAM1024("1024qam", 10),
  QAM4096("4096qam", 12);

  private final String label;
  private final int bitsPerSymbol;

  Modulation(String label, int bitsPerSymbol) {
    this.label = label;
    this.bitsPerSymbol = bitsPerSymbol;
  }

  /** Its name in an experiment. */
  public String label() {
    return label;
  }

  public int bitsPerSymbol() {
    return bitsPerSymbol;
  }

  /** The real dimensions that a symbol uses: BPSK leaves Q empty. */
  public int dimensions() {
    return this == BPSK ? 1 : 2;
  }

  public Modem newModem() {
    return switch (this) {
      case BPSK, QPSK -> new BinaryModem(this);
      case PSK8 -> new Psk8Modem();
      default -> new QamModem(this);
    };
  }
}
