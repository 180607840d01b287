/** Loads a folder of plug-ins, and runs those in Python as workers beside this process. */
@NullMarked
package backchannel.lab.plugin;

import org.jspecify.annotations.NullMarked;
