package backchannel.transport.wire;

/** A two-way path for packets. It is used on the data loop alone. */
public abstract class Connection {
  Connection() {}

  /** Queues a copy of one packet. */
  abstract void write(byte[] packet, int length);

  abstract void flush();

  /** Whether the queue is short enough to add to. */
  abstract boolean writable();

  /** Stops or resumes reading, where that can make the sender wait. */
  abstract void reading(boolean on);

  /** How much may wait unread before the host drops what arrives. Any thread may ask. */
  public abstract int receiveBufferBytes();

  /** Gives whatever arrives from now on to the reader. */
  abstract void listen(PacketReader reader);

  /** Throws away whatever arrives from now on. */
  public abstract void mute();

  public abstract void close();
}
