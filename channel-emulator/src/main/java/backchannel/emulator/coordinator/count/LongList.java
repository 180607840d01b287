package backchannel.emulator.coordinator.count;

import java.util.Arrays;

/** A list that allocates nothing once it has grown. */
final class LongList {
  private long[] items = new long[4];
  private int size;

  void add(long item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  long get(int index) {
    return items[index];
  }

  void set(int index, long item) {
    items[index] = item;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }
}
