/** Plots, tables and the HTML page that holds them. */
@NullMarked
package backchannel.lab.report;

import org.jspecify.annotations.NullMarked;
