package backchannel.coding.quantized;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps results that depend on their key alone, for any thread. When it is full it forgets all. */
final class Memo<K, V> {
  private final Map<K, V> results = new ConcurrentHashMap<>();
  private final int capacity;

  Memo(int capacity) {
    this.capacity = capacity;
  }

  /** {@code work} must not use this memo. */
  V get(K key, Supplier<V> work) {
    if (results.size() > capacity) {
      results.clear();
    }
    return results.computeIfAbsent(key, unused -> work.get());
  }
}
