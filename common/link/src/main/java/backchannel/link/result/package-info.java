/** What a run measured, and the files that hold it. */
@NullMarked
package backchannel.link.result;

import org.jspecify.annotations.NullMarked;
