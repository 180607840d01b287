/** Finds the outer code, modulation and rounds that need the least energy for a bit. */
@NullMarked
package backchannel.lab.plan;

import org.jspecify.annotations.NullMarked;
