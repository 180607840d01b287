package backchannel.lab.slurm;

import backchannel.lab.sweep.Batch;
import java.util.ArrayList;
import java.util.List;

/**
 * The work of one job array. It is saved before it is submitted, and found in the queue by its
 * name, so no job is ever unknown to the sweep.
 *
 * @param tasks the batches of each task, by its index
 */
record JobArray(String name, List<List<Batch>> tasks) {
  /** Packs batches into tasks of up to {@code seconds}, so that small points share a JVM. */
  static List<List<Batch>> pack(List<Batch> batches, double seconds) {
    List<List<Batch>> tasks = new ArrayList<>();
    List<Double> loads = new ArrayList<>();
    for (Batch batch : batches) {
      int task = 0;
      while (task < tasks.size() && loads.get(task) + batch.seconds() > seconds) {
        task++;
      }
      if (task == tasks.size()) {
        tasks.add(new ArrayList<>());
        loads.add(0.0);
      }
      tasks.get(task).add(batch);
      loads.set(task, loads.get(task) + batch.seconds());
    }
    return tasks;
  }
}
