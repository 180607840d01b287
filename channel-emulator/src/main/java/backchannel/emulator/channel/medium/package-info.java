/**
 * Carries a direction's samples through a program outside, such as GNU Radio. See docs/radio.md.
 */
@NullMarked
package backchannel.emulator.channel.medium;

import org.jspecify.annotations.NullMarked;
