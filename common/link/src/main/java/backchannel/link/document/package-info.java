/**
 * Reads YAML and JSON strictly, and says where each fault is. Values stay as they were typed until
 * the reader of a key gives them a type, so 0171, no and 1e6 mean what that key makes of them.
 */
@NullMarked
package backchannel.link.document;

import org.jspecify.annotations.NullMarked;
