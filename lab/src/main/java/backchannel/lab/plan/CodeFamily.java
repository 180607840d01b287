package backchannel.lab.plan;

import backchannel.coding.Key;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.experiment.keys.Draft;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Links whose needs the same few simulations predict. Their other keys keep their defaults.
 *
 * @param probes what to simulate, with QPSK, by rising rate
 * @param members what to choose from, at rates within those of the probes
 */
record CodeFamily(List<CodedModulation> probes, List<CodedModulation> members) {
  /** BPSK is left out, since QPSK needs the same Eb/N0 and carries twice the bits. */
  private static final List<Modulation> MODULATIONS =
      Stream.of(Modulation.values()).filter(modulation -> modulation != Modulation.BPSK).toList();

  /** These span the rates of 5G's data channel. Below 1/5 it only repeats bits. */
  private static final double[] PROBE_RATES = {1 / 5.0, 1 / 3.0, 1 / 2.0, 2 / 3.0, 5 / 6.0, 0.94};

  /** With many rounds, one more or fewer matters little; so rates are at least this far apart. */
  private static final double LEAST_RATE_STEP = 1.12;

  /** The families of every code that has frames short enough for the goal. */
  static List<CodeFamily> all(Catalog catalog, Goal goal) {
    int mostBits = Objects.requireNonNullElse(goal.frameBits(), Integer.MAX_VALUE);
    return catalog.outerCodes().stream()
        .flatMap(provider -> of(provider, goal, catalog).stream())
        .filter(family -> family.probes.get(0).outer().infoBits() <= mostBits)
        .toList();
  }

  private static List<CodeFamily> of(OuterCodeProvider provider, Goal goal, Catalog catalog) {
    String name = provider.name();
    Draft draft =
        Draft.empty().set("outer.code", name).set("inner.rounds", "1").set("modulation", "qpsk");
    Optional<Key<?>> size = key(provider, "info_bits", Key.Kind.INTEGER);
    boolean anyRate = size.isPresent() && key(provider, "length", Key.Kind.INTEGER).isPresent();
    List<CodeFamily> resized = List.of();
    if (size.isPresent() && (anyRate || goal.frameBits() != null)) {
      int wanted = Objects.requireNonNullElse(goal.frameBits(), Goal.USUAL_FRAME_BITS);
      int infoBits = (int) Math.min(wanted, size.get().max());
      Draft sized = draft.set("outer.info_bits", Integer.toString(infoBits));
      resized =
          anyRate
              ? new AnyRate(name, sized, infoBits, catalog).family(goal).stream().toList()
              : ofEachRate(provider, sized, catalog);
    }
    // A code that refuses those sizes may still work at its own.
    return resized.isEmpty() ? ofEachRate(provider, draft, catalog) : resized;
  }

  private static Optional<Key<?>> key(OuterCodeProvider provider, String name, Key.Kind kind) {
    return provider.keys().stream()
        .filter(key -> key.name().equals(name) && key.kind() == kind)
        .findFirst();
  }

  private static List<CodeFamily> ofEachRate(
      OuterCodeProvider provider, Draft draft, Catalog catalog) {
    String name = provider.name();
    List<String> rates = key(provider, "rate", Key.Kind.CHOICE).map(Key::choices).orElse(List.of());
    Stream<Optional<CodedModulation>> codes =
        rates.isEmpty()
            ? Stream.of(CodedModulation.of(name, draft, catalog))
            : rates.stream()
                .map(
                    rate ->
                        CodedModulation.of(
                            name + " " + rate, draft.set("outer.rate", rate), catalog));
    return codes.flatMap(Optional::stream).map(qpsk -> ofOneRate(qpsk, catalog)).toList();
  }

  private static CodeFamily ofOneRate(CodedModulation qpsk, Catalog catalog) {
    List<CodedModulation> members =
        MODULATIONS.stream()
            .flatMap(m -> m == Modulation.QPSK ? Stream.of(qpsk) : qpsk.with(m, catalog).stream())
            .toList();
    return new CodeFamily(List.of(qpsk), members);
  }

  /** The same without the members that cannot meet the goal, or the probes that only they need. */
  CodeFamily meeting(Goal goal) {
    List<CodedModulation> able =
        members.stream()
            .filter(member -> goal.roundsAllowed(member.infoBitsPerSymbol()) > 0)
            .toList();
    List<CodedModulation> needed =
        able.stream().flatMap(member -> Stream.of(below(member), above(member))).toList();
    return new CodeFamily(probes.stream().filter(needed::contains).toList(), able);
  }

  /** The probe with the member's rate, or else the next lower, or else the first. */
  CodedModulation below(CodedModulation member) {
    return probes.stream()
        .reduce((low, high) -> high.codeRate() <= member.codeRate() ? high : low)
        .orElseThrow();
  }

  /** The probe with the member's rate, or else the next higher, or else the last. */
  CodedModulation above(CodedModulation member) {
    return probes.stream()
        .reduce((low, high) -> low.codeRate() >= member.codeRate() ? low : high)
        .orElseThrow();
  }

  /** A code with a key for its length, which can therefore spend every symbol that is allowed. */
  private record AnyRate(String name, Draft draft, int infoBits, Catalog catalog) {
    Optional<CodeFamily> family(Goal goal) {
      List<CodedModulation> probes =
          DoubleStream.of(PROBE_RATES)
              .mapToObj(rate -> of(Modulation.QPSK, (int) Math.round(infoBits / rate / 2)))
              .flatMap(Optional::stream)
              .toList();
      if (probes.isEmpty()) {
        return Optional.empty();
      }
      int longest = probes.get(0).outer().length();
      int shortest = probes.get(probes.size() - 1).outer().length();
      List<CodedModulation> members = new ArrayList<>();
      for (Modulation modulation : MODULATIONS) {
        for (int symbols : frameSymbols(modulation.bitsPerSymbol(), shortest, longest, goal)) {
          of(modulation, symbols).ifPresent(members::add);
        }
      }
      return Optional.of(new CodeFamily(probes, members));
    }

    /** For each number of rounds, the symbols of the longest frame that meets the goal. */
    private Set<Integer> frameSymbols(int bitsPerSymbol, int shortest, int longest, Goal goal) {
      Set<Integer> sizes = new TreeSet<>();
      double leastLength = shortest;
      for (int rounds = goal.maxRounds(); rounds > 0; rounds--) {
        double allowed = infoBits / (goal.bitsPerSample() * rounds) * (1 + 1e-12);
        int symbols = (int) Math.min(allowed, (double) longest / bitsPerSymbol);
        // One round is always tried, since the best link without feedback is wanted too.
        if (symbols * bitsPerSymbol >= (rounds == 1 ? shortest : leastLength)) {
          sizes.add(symbols);
          leastLength = LEAST_RATE_STEP * symbols * bitsPerSymbol;
        }
      }
      return sizes;
    }

    /** Nothing at a size that the code refuses or warns of, such as one too short to decode. */
    private Optional<CodedModulation> of(Modulation modulation, int symbols) {
      int length = symbols * modulation.bitsPerSymbol();
      return CodedModulation.of(
              name + " " + infoBits + "/" + length,
              draft
                  .set("outer.length", Integer.toString(length))
                  .set("modulation", modulation.label()),
              catalog)
          .filter(made -> made.outer().warnings().isEmpty());
    }
  }
}
