/**
 * How `run` talks to the processes that it starts: lines of JSON on their standard input and
 * output, which pass through ssh as they do through a pipe.
 */
@NullMarked
package backchannel.link.supervision;

import org.jspecify.annotations.NullMarked;
