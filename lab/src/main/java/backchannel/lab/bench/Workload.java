package backchannel.lab.bench;

import java.util.List;

/**
 * A link that does more for each sample than the default one, with its keys as --set takes them.
 */
record Workload(String name, List<String> settings) {
  static final List<Workload> ALL =
      List.of(
          new Workload(
              "pilots",
              List.of(
                  "waveform={sync: pilots, samples_per_symbol: 2, equalizer_taps: 21}",
                  "stream.schedule=adaptive")),
          new Workload(
              "harq",
              List.of(
                  "outer={code: nr-ldpc, info_bits: 1920, length: 2304, iterations: 25}",
                  "modulation=16qam",
                  "inner.rounds=1",
                  "harq={transmissions: 4, combining: incremental}",
                  "forward.esn0_db=5.5",
                  "stream.schedule=adaptive")),
          new Workload(
              "below-the-limit",
              List.of(
                  "outer={code: uncoded, info_bits: 1920}",
                  "inner={scheme: quantized-sk, bits: 40, rounds: 48}",
                  "forward.ebn0_db=1.53",
                  "feedback.noise_variance=0.01",
                  "stream.schedule=adaptive")));
}
