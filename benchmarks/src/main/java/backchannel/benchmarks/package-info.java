/** JMH benchmarks of the kernels, and their inputs. */
@NullMarked
package backchannel.benchmarks;

import org.jspecify.annotations.NullMarked;
