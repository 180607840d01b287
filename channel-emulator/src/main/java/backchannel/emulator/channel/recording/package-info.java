/**
 * Writes SigMF recordings, and reads them, their archives and raw captures. See docs/recordings.md.
 */
@NullMarked
package backchannel.emulator.channel.recording;

import org.jspecify.annotations.NullMarked;
