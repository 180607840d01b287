/**
 * Error-rate curves: many experiments, each counted in shards that any thread or machine can run,
 * or, through an outside medium, in a live run.
 */
@NullMarked
package backchannel.lab.sweep;

import org.jspecify.annotations.NullMarked;
