/** Runs a sweep's shards as Slurm job arrays, over a shared folder. */
@NullMarked
package backchannel.lab.slurm;

import org.jspecify.annotations.NullMarked;
