package backchannel.coding;

import java.util.List;

/** What the providers of outer and inner codes have in common. */
public interface CodeProvider {
  /** The name that selects this code in an experiment: lower case, with hyphens. */
  String name();

  /** One line for {@code backchannel code list}. */
  String description();

  /** The keys that this code adds to its section of the experiment. */
  default List<Key<?>> keys() {
    return List.of();
  }

  /**
   * Whether its decoders share something, such as a process or a random generator. A receiver then
   * decodes one group at a time, in order, and both ends make their coders before the stream.
   */
  default boolean sequential() {
    return false;
  }
}
