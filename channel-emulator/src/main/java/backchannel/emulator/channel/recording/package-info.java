/** Writes and reads SigMF recordings. See docs/recordings.md. */
@NullMarked
package backchannel.emulator.channel.recording;

import org.jspecify.annotations.NullMarked;
