package backchannel.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkloadTest {
  @ParameterizedTest
  @ValueSource(strings = {"harq", "below-the-limit"})
  void aWorkloadIsTheExampleOfItsName(String name) {
    Workload workload =
        Workload.ALL.stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
    Experiment example =
        Draft.read(Path.of("../examples", name + ".yaml")).resolve(Catalog.builtIn());
    Experiment keys = Experiments.of(workload.settings().toArray(String[]::new));

    assertThat(Experiments.toJson(keys.withStop(example.stop())))
        .isEqualTo(Experiments.toJson(example));
  }
}
