/**
 * Carries a direction's samples through a program outside, such as GNU Radio. See docs/radio.md.
 */
@NullMarked
package backchannel.emulator.medium;

import org.jspecify.annotations.NullMarked;
