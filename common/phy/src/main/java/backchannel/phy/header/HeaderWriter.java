package backchannel.phy.header;

import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.IdealFlags;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.Attenuator;
import org.jspecify.annotations.Nullable;

/** Gives slots their headers, and passes them on to the modulator. */
public final class HeaderWriter {
  private final HeaderFormat format;
  private final HeaderLog log;
  private final SlotSink modulator;
  private final @Nullable Attenuator attenuator;

  /** {@code log} is that of the direction in which the slots go. */
  public HeaderWriter(HeaderFormat format, HeaderLog log, SlotSink modulator) {
    this(format, log, modulator, modulator instanceof Attenuator levels ? levels : null);
  }

  HeaderWriter(
      HeaderFormat format, HeaderLog log, SlotSink modulator, @Nullable Attenuator attenuator) {
    this.attenuator = attenuator;
    this.format = format;
    this.log = log;
    this.modulator = modulator;
  }

  public float[] newSlot() {
    return format.newSlot();
  }

  /** Null if the waveform has no pilots to carry a level. */
  public @Nullable Attenuator attenuator() {
    return attenuator;
  }

  /** Takes the ideal stop flags of a slot, before it is sent. */
  public IdealFlags flags() {
    return log.flags();
  }

  /** Sends a slot. The array may be overwritten. */
  public void send(long slot, SlotHeader header, float[] symbols) {
    int packed = format.pack(header);
    log.put(slot, packed);
    HeaderCode code = format.code();
    if (code != null) {
      code.write(slot, packed, symbols);
    }
    modulator.slot(slot, symbols);
  }

  /** Lets a slot's time pass with no answer in it. */
  public void skip(long slot) {
    modulator.lost(slot);
  }
}
