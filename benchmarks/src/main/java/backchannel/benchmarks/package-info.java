/** JMH benchmarks of the kernels. */
@NullMarked
package backchannel.benchmarks;

import org.jspecify.annotations.NullMarked;
