/** Finds where a role spends its processor time, for the bench. */
@NullMarked
package backchannel.transport.profile;

import org.jspecify.annotations.NullMarked;
