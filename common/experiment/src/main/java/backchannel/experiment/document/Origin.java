package backchannel.experiment.document;

import backchannel.coding.BadInputException;

/**
 * Where something was written.
 *
 * @param source a file or an option, as a message names it
 * @param line counted from 1, or 0 if the source has no lines
 */
public record Origin(String source, int line) {
  /** The error for a problem here, which is a clause without a full stop. */
  public BadInputException refuse(String problem) {
    String where = line > 0 ? source + ", line " + line : source;
    return new BadInputException(where + ": " + problem + (problem.endsWith("?") ? "" : "."));
  }
}
